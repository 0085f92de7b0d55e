#!/usr/bin/env python3
"""Checks `mudecide determinize` with Spot on seeded random automata, and compares sizes.

Usage: .ci/spot.py PATH-OF-MUDECIDE [AUTOMATA-OF-EACH-KIND]    (needs `pip install spottl`)
"""

import os
import random
import re
import statistics
import subprocess
import sys

# This script's own folder must not hide the library of the same name.
HERE = os.path.dirname(os.path.realpath(__file__))
sys.path = [folder for folder in sys.path if os.path.realpath(folder) != HERE]
import spot  # noqa: E402

PROPOSITIONS = 2
CONVENTIONS = ["min even", "min odd", "max even", "max odd"]
# Each kind is a name, the acceptance conditions to choose from, and the most states.
KINDS = [
    ("Büchi", ["Buchi"], 6),
    ("co-Büchi", ["co-Buchi"], 4),
    ("`t`, `f`", ["t", "f"], 5),
    *((f"parity {c}", [f"parity {c} {sets}" for sets in (2, 3, 4, 5)], 4) for c in CONVENTIONS),
]
PAIRS = ["labels", "strings"]


def label(rng, atoms, depth):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(["", "!"]) + rng.choice(atoms)
    left, right = label(rng, atoms, depth - 1), label(rng, atoms, depth - 1)
    return f"{rng.choice(['', '!'])}({left} {rng.choice('&|')} {right})"


def automaton(rng, conditions, most_states):
    """A random automaton in HOA, with an alias, one or two initial states, and marks anywhere."""
    condition = spot.acc_cond(rng.choice(conditions))
    sets, states = condition.num_sets(), rng.randint(2, most_states)
    atoms = [str(n) for n in range(PROPOSITIONS)]
    on_states, on_edges = rng.choice([(True, False), (False, True), (True, True)])

    def marks(wanted):
        count = min(sets, rng.choice([0, 0, 1] if sets == 1 else [0, 1, 1, 1, 2])) if wanted else 0
        return " {%s}" % " ".join(map(str, rng.sample(range(sets), count))) if count else ""

    lines = ["HOA: v1", f"States: {states}"]
    lines += [f"Start: {state}" for state in range(rng.choice([1, 1, 2]))]
    lines += [f"AP: {PROPOSITIONS} " + " ".join(f'"p{atom}"' for atom in atoms)]
    lines += [f"Alias: @x {label(rng, atoms, 1)}"]
    lines += [f"Acceptance: {sets} {condition.get_acceptance()}", "--BODY--"]
    for state in range(states):
        lines.append(f"State: {state}{marks(on_states)}")
        targets = [(state + 1) % states] + rng.choices(range(states), k=rng.randint(1, 2))
        lines += [f"[{label(rng, atoms + ['@x'], 2)}] {to}{marks(on_edges)}" for to in targets]
    return "\n".join(lines + ["--END--", ""])


def determinize(mudecide, texts, pairs):
    command = [mudecide, "determinize", "-", "--pairs", pairs]
    done = subprocess.run(command, input="".join(texts), stdout=subprocess.PIPE, text=True, check=True)
    outputs = [text + "--END--\n" for text in done.stdout.split("--END--\n")[:-1]]
    require(len(outputs) == len(texts), "not one output for each input", done.stdout)
    return outputs


def require(holds, complaint, text):
    if not holds:
        sys.exit(f"{complaint}:\n{text}")


def header(hoa, name):
    return int(re.search(f"^{name} (\\d+)", hoa, re.MULTILINE)[1])


def check(text, hoa):
    """Says whether Spot could take the output, which must then be right."""
    own = spot.reduce_parity(spots_own(text))
    if header(hoa, "Acceptance:") + own.num_sets() > spot.mark_t.max_accsets():
        return False
    # Spot must find out for itself what the automaton is like.
    rabin = spot.automaton(re.sub(r"properties:.*\n", "", hoa))
    require(rabin.acc().is_rabin() == header(hoa, "acc-name: Rabin"), "not Rabin", text)
    require(spot.is_deterministic(rabin), "not deterministic", text)
    require(spot.are_equivalent(rabin, own), "not equivalent", text)
    return True


def spots_own(text):
    """Spot's determinization, which takes generalized Büchi automata."""
    return spot.tgba_determinize(spot.to_generalized_buchi(spot.automaton(text)))


def spread(numbers):
    return f"{statistics.median(numbers):g} / {statistics.mean(numbers):.1f} / {max(numbers)}"


def main(mudecide, count="100"):
    print("| Input | States, Spot | States, Spot with marks on states | States, labels | States, strings "
          "| Pairs, labels | Pairs, strings |\n|---|" + "--:|" * 6)
    checked = []
    for seed, (kind, conditions, most_states) in enumerate(KINDS):
        rng = random.Random(seed)
        texts = [automaton(rng, conditions, most_states) for _ in range(int(count))]
        # Every other one goes through Spot, so that Spot's way of writing is read too.
        texts[::2] = [spot.automaton(text).to_str("hoa") + "\n" for text in texts[::2]]
        outputs = [determinize(mudecide, texts, pairs) for pairs in PAIRS]
        checked += [check(text, hoa) for hoas in outputs for text, hoa in zip(texts, hoas)]
        spots = [spots_own(text) for text in texts]
        sizes = [[own.num_states() for own in spots], [spot.sbacc(own).num_states() for own in spots]]
        for name in ["States:", "acc-name: Rabin"]:
            sizes += [[header(hoa, name) for hoa in hoas] for hoas in outputs]
        print("|", " | ".join([kind, *map(spread, sizes)]), "|", flush=True)
    print(f"\nMedian / mean / maximum over {count} automata of each kind, with Spot {spot.version()}.")
    print(f"{sum(checked)} outputs are deterministic and equivalent to their inputs; "
          f"{checked.count(False)} have more acceptance sets than Spot takes.")
    require(sum(checked) >= 0.9 * len(checked), "too few were checked", sum(checked))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
