"""Print every ratio that the manual quotes: python benchmarks/run_all.py [SECTION ...] [--commit C] [--rounds R]

Run it on a quiet machine. Each section is a script of this folder, in a process of its own. The sections in brackets
measure times, shares or accuracy, and run only if they are named.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Section(NamedTuple):
    """`rounds` is the most that a comparison gets: few for long calls, whose times vary least."""

    command: str
    rounds: int = 5
    usual: bool = True


SECTIONS = {
    "first": Section("against_commit.py first", 1),
    "commit": Section("against_commit.py warm", 1),
    "baseline": Section("against_baseline.py", 3),
    "plain": Section("plain_functions.py"),
    "plain-first": Section("plain_functions.py first"),
    "scaling": Section("scaling.py"),
    "overheads": Section("overheads.py", 9),
    "scipy": Section("against_scipy.py"),
    "bootstrap": Section("bootstrap.py cost"),
    "composed": Section("composed_laws.py"),
    "named": Section("catalogue.py named"),
    "families": Section("catalogue.py families"),
    "envelope": Section("envelope.py"),
    "plain-cold": Section("plain_functions.py cold", usual=False),
    "plain-overhead": Section("plain_functions.py overhead", usual=False),
    "stages": Section("stages.py", usual=False),
    "catalogue": Section("catalogue.py", usual=False),
    "figures": Section("figures.py", usual=False),
    "studies": Section("published_studies.py", usual=False),
    "vectors": Section("vector_instructions.py", usual=False),
    "bootstrap-accuracy": Section("bootstrap.py sizes nested coverage", usual=False),
    "bands": Section("band_coverage.py", usual=False),
}


def run(name: str, commit: str | None, rounds: int | None) -> bool:
    (script, *words), rounds = SECTIONS[name].command.split(), rounds or SECTIONS[name].rounds
    if script == "against_commit.py":
        words += ["--rounds", str(rounds), *(["--commit", commit] if commit else [])]
    print(f"\n## {name}: python benchmarks/{' '.join([script, *words])}\n", flush=True)
    start, variables = time.perf_counter(), os.environ | {"BENCHMARK_ROUNDS": str(rounds), "GOFPOWER_QUIET": "1"}
    failed = subprocess.run([sys.executable, Path(__file__).with_name(script), *words], env=variables).returncode
    print(f"\n{'FAILED after' if failed else 'This section took'} {time.perf_counter() - start:.0f} s.", flush=True)
    return not failed


def main() -> None:
    names = " ".join(name if section.usual else f"[{name}]" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=names)
    parser.add_argument("--commit", help="the earlier commit; by default, the first release")
    parser.add_argument("--rounds", type=int, help="the most rounds for a comparison, in place of each section's own")
    chosen = parser.parse_intermixed_args()
    if unknown := set(chosen.sections) - set(SECTIONS):
        parser.error(f"there is no section {min(unknown)}. They are: {names}")
    wanted = chosen.sections or [name for name, section in SECTIONS.items() if section.usual]
    if failed := [name for name in wanted if not run(name, chosen.commit, chosen.rounds)]:
        sys.exit(f"These sections failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
