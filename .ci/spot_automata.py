#!/usr/bin/env python3
"""Compares `mudecide entails` and `equiv` on automata with Spot, on seeded random formulas.

Usage: .ci/spot_automata.py PATH-OF-MUDECIDE [FORMULAS-OF-EACH-KIND]    (needs `pip install spottl`)
"""

import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

# This script's own folder must not hide the library of the same name.
HERE = Path(__file__).resolve().parent
sys.path = [folder for folder in sys.path if Path(folder).resolve() != HERE]
import spot  # noqa: E402

SECONDS = 1
KINDS: dict[str, Callable[[spot.formula], spot.twa_graph]] = {
    "Büchi": lambda f: spot.translate(f, "BA"),
    "generalized Büchi": lambda f: spot.translate(f, "low"),
    "parity, on edges": lambda f: spot.translate(f, "parity min odd", "deterministic"),
    "parity, on states": lambda f: spot.translate(f, "parity max even", "sbacc", "colored"),
    "Rabin": lambda f: spot.to_generalized_rabin(spot.translate(f, "generic", "deterministic")),
    "Streett": lambda f: spot.to_generalized_streett(spot.translate(f, "generic", "deterministic")),
    "Emerson-Lei": lambda f: spot.translate(f, "generic"),
    "alternating co-Büchi": lambda f: spot.dualize(spot.translate(spot.formula.Not(f), "BA")),
}


def answer(mudecide: str, question: str, *files: Path) -> bool | None:
    """The verified answer, unless time runs out."""
    command = [mudecide, question, "--verify", "--timeout", str(SECONDS), *map(str, files)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1, 3):
        sys.exit(done.stderr + "\n".join(file.read_text() for file in files))
    return None if done.returncode == 3 else done.returncode == 0


def main(mudecide: str, count: str = "20") -> None:
    print("| Acceptance | Yes | No | Unknown |\n|---|--:|--:|--:|")
    total: Counter[bool | None] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        a_hoa, b_hoa, f_ltl, g_ltl = (Path(folder, n) for n in ["a.hoa", "b.hoa", "f.ltl", "g.ltl"])
        for seed, (kind, translate) in enumerate(KINDS.items()):
            formulas = spot.randltl(3, seed=seed, tree_size=(8, 20))
            answers: Counter[bool | None] = Counter()
            for index in range(int(count)):
                f, other, third = next(formulas), next(formulas), next(formulas)
                # Without these, few automata would need more than one acceptance set.
                f = spot.formula(
                    f"({f}) {'&|'[index % 2]} GF({other}) & {['GF', 'FG'][index % 3 % 2]} p0"
                )
                g = spot.formula(f"({f}) {'&|'[index // 2 % 2]} ({third})")
                a_hoa.write_text(translate(f).to_str("hoa"))
                b_hoa.write_text(spot.translate(g).to_str("hoa"))
                f_ltl.write_text(f.to_str(parenth=True))
                g_ltl.write_text(g.to_str(parenth=True))
                for question, files, expected in [
                    ("equiv", (a_hoa, f_ltl), True),
                    ("entails", (a_hoa, g_ltl), spot.contains(g, f)),
                    ("entails", (g_ltl, a_hoa), spot.contains(f, g)),
                    ("equiv", (a_hoa, b_hoa), spot.are_equivalent(f, g)),
                ]:
                    found = answer(mudecide, question, *files)
                    if found not in (expected, None):
                        texts = "\n".join(file.read_text() for file in files)
                        sys.exit(f"`{question}` gives {found}, and Spot {expected}:\n{texts}")
                    answers[found] += 1
            print(f"| {kind} | {answers[True]} | {answers[False]} | {answers[None]} |", flush=True)
            total += answers
    print(f"\nEach answer is verified, and is that of Spot {spot.version()}.")
    if min(total[True], total[False]) < total.total() / 10 or total[None] > total.total() / 8:
        sys.exit("too few answers of one kind")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
