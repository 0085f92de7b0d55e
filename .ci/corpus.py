"""Decides the quick part of a corpus, and checks each answer and its evidence.

Usage: corpus.py MUDECIDE CORPUS. The quick part is what a peer solves in 50 ms, by CORPUS/index.tsv.
"""

import concurrent.futures
import csv
import os
import subprocess
import sys

mudecide, corpus = sys.argv[1:]


def fault(row):
    file = os.path.join(corpus, row["file"])
    command = [mudecide, row["question"], file, "--verify", "--timeout", "60"]
    run = subprocess.run(command, capture_output=True, text=True)
    if run.stdout.split("\n")[0] != row["expected"]:
        return f"{file}: expected {row['expected']}, got {run.stdout}{run.stderr}"


with open(os.path.join(corpus, "index.tsv"), encoding="utf-8") as index:
    rows = csv.DictReader(index, delimiter="\t")
    quick = [row for row in rows if row["peer_seconds"] != "-" and float(row["peer_seconds"]) <= 0.05]
with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
    faults = list(filter(None, pool.map(fault, quick)))
print(*faults, f"{len(quick) - len(faults)} of {len(quick)} formulas are right", sep="\n")
sys.exit(bool(faults) or not quick)
