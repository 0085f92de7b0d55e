#!/usr/bin/env python3
"""Checks that mudecide reads the seeded random formulas that Spot prints, and gets Spot's answers.

Usage: .ci/spot_formulas.py PATH-OF-MUDECIDE [FORMULAS-OF-EACH-KIND]    (needs `pip install spottl`)
"""

import itertools
import json
import random
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# This script's own folder must not hide the library of the same name.
HERE = Path(__file__).resolve().parent
sys.path = [folder for folder in sys.path if Path(folder).resolve() != HERE]
import spot  # noqa: E402

PLAIN = ["a", "b", "p0"]
# Names that look like operators, or that Spot must quote.
AWKWARD = ["Ack", "Full", "X1", "x > 0", "tt", "u_1"]
# Each kind is Spot's name of a syntax, the atoms, the logic and the dialect.
KINDS = [
    ("spot", PLAIN, "ltl", None),
    ("spot", AWKWARD, "ltl", "spot"),
    ("utf8", PLAIN, "ltl", "spot"),
    ("spin", PLAIN, "ltl", None),
    ("spin", PLAIN, "ltl", "spin"),
    ("spot", PLAIN, "ltlf", "spot"),
]
BINARY = ["&", "|", "xor", "->", "<->", "U", "R", "W", "M"]
UNARY = ["", "", "", "!", "X", "F", "G", "X[!] ", "X[2] ", "F[1:2] ", "G[0:2] ", "G[1:2!] "]


def formulas(atoms: list[str], is_finite: bool, seed: int) -> Iterator[spot.formula]:
    """Conjunctions, since one random formula is nearly always satisfiable."""
    parts, rng = spot.randltl(atoms, seed=seed, tree_size=(4, 10), simplify=0), random.Random(seed)
    while True:
        formula = spot.formula.And([spot.formula.G(next(parts)), next(parts), next(parts)])
        if is_finite:
            formula = spot.formula(re.sub("X", lambda _: rng.choice(["X", "X[!]"]), str(formula)))
        yield formula


def is_satisfiable(formula: spot.formula, is_finite: bool) -> bool:
    return not spot.translate(
        spot.from_ltlf(formula) if is_finite else formula, "low", "any"
    ).is_empty()


def without_brackets(rng: random.Random) -> str:
    """A text whose meaning depends on the precedence."""
    operands = [rng.choice(UNARY) + rng.choice(PLAIN) for _ in range(4)]
    return operands[0] + "".join(f" {rng.choice(BINARY)} {operand}" for operand in operands[1:])


def compare(mudecide: str, cases: list[tuple[str, bool]], logic: str, dialect: str | None) -> None:
    """Each case is a text, and whether it is satisfiable."""
    options = ["--logic", logic] + (["--dialect", dialect] if dialect else [])
    command = [mudecide, "batch", "-", "--lines", "--json", "--verify", "--timeout", "60", *options]
    texts = "".join(f"{text}\n" for text, _ in cases)
    done = subprocess.run(command, input=texts, capture_output=True, encoding="utf-8", check=False)
    rows = {row["index"]: row for row in map(json.loads, done.stdout.splitlines())}
    for line, (text, expected) in enumerate(cases, 1):
        row = rows.get(line, {"answer": done.stderr})
        if row["answer"] != ("SATISFIABLE" if expected else "UNSATISFIABLE"):
            sys.exit(f"{' '.join(options)}: {text}\nsatisfiable for Spot: {expected}\n{row}")


def main(mudecide: str, count: str = "300") -> None:
    for seed, (syntax, atoms, logic, dialect) in enumerate(KINDS):
        is_finite = logic == "ltlf"
        chosen = itertools.islice(formulas(atoms, is_finite, seed), int(count))
        cases = [(formula.to_str(syntax), is_satisfiable(formula, is_finite)) for formula in chosen]
        compare(mudecide, cases, logic, dialect)
        refuted = sum(not expected for _, expected in cases)
        print(
            f"{logic} in {syntax} syntax, dialect {dialect}: {count} agree, {refuted} unsatisfiable"
        )
        if not 0.05 < refuted / len(cases) < 0.95:
            sys.exit("the answers are too much alike")
    rng = random.Random(0)
    for logic in ["ltl", "ltlf"]:
        texts = [without_brackets(rng) for _ in range(int(count))]
        cases = [
            (f"({text}) xor ({spot.formula(text).to_str('spot', True)})", False) for text in texts
        ]
        compare(mudecide, cases, logic, "spot")
        print(f"{logic}: {count} texts without brackets are grouped as in Spot {spot.version()}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
