"""This tree beside an earlier commit: python benchmarks/against_commit.py [first] [warm] [--commit C] [--rounds R]

Both are laid out in a temporary folder as pip would install them, and use this interpreter and its packages. Their
runs take turns, each in a new process. A first run has an empty compile cache and the default `n_jobs`.
"""

import argparse
import compileall
import io
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from timing import hardware, median_ratio, print_table

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "f48c618"
PARTS = {"src/gofpower": "", "laws": "laws", "stats": "stats", "templates": "templates"}

FIRST_RUNS = {
    "A small study": "import gofpower as gp; str(gp.powcomp_fast(2, [43, 44, 42, 45, 46], n=20, M=10_000, seed=1))",
    "`compare`": """
import gofpower as gp
def studentized_range(x, axis=-1):
    return (x.max(axis) - x.min(axis)) / x.std(axis)
str(gp.compare(gp.stat(studentized_range, alter="two-sided"), n=50, seed=1))
""",
    "`gofpower test`": """
import sys
from gofpower.cli import main
sys.argv[1:] = ["test", "sample.csv", "--seed", "1"]
sys.exit(main())
""",
}
IMPORTS = {
    "`import gofpower`": "import gofpower",
    "Importing `powcomp_fast`": "from gofpower import powcomp_fast",
}
WHOLE_FAMILY = """
import time, gofpower as gp
def seconds(M):
    start = time.process_time()
    gp.powcomp_fast("logistic", "{}", n=50, M=M, seed=1, n_jobs=1)
    return time.process_time() - start
seconds(2000)
print(seconds(40_000))
"""


class Installation:
    """A copy of the package, with a compile cache of its own."""

    def __init__(self, tree: Path, folder: Path) -> None:
        self.folder = folder
        for part, name in PARTS.items():
            shutil.copytree(tree / part, folder / "gofpower" / name, ignore=shutil.ignore_patterns("__pycache__"))
        compileall.compile_dir(folder, quiet=1)
        np.savetxt(folder / "sample.csv", np.random.default_rng(1).normal(size=100), header="x", comments="")

    def printed(self, code: str, cache: str = "kept") -> str:
        variables = os.environ | {"PYTHONPATH": str(self.folder), "NUMBA_CACHE_DIR": str(self.folder / cache)}
        done = subprocess.run([sys.executable, "-c", code], cwd=self.folder, env=variables, capture_output=True)
        if done.returncode:
            raise RuntimeError(done.stderr.decode(errors="replace"))
        return done.stdout.decode(errors="replace")

    def wall(self, code: str, cache: str = "kept") -> float:
        start = time.perf_counter()
        self.printed(code, cache)
        return time.perf_counter() - start

    def first_run(self, code: str) -> float:
        """What it compiles is kept for the warm runs."""
        seconds = self.wall(code, "empty")
        shutil.copytree(self.folder / "empty", self.folder / "kept", dirs_exist_ok=True)
        shutil.rmtree(self.folder / "empty")
        return seconds


def row(title: str, pair: list[Installation], measure: Callable[[Installation], float], rounds: int) -> list[str]:
    then, now = map(list, zip(*([measure(each) for each in pair] for _ in range(rounds)), strict=True))
    times = (f"{statistics.median(each):.2f} s" for each in (then, now))
    return [title, *times, f"{median_ratio(then, now):.2f}", str(rounds)]


def first_rows(pair: list[Installation], rounds: int):
    for title, code in FIRST_RUNS.items():
        short = title == "A small study"
        yield row(f"{title}, first run", pair, lambda each, code=code: each.first_run(code), rounds + 2 * short)


def warm_rows(pair: list[Installation], rounds: int):
    for each in pair:
        each.printed(FIRST_RUNS["A small study"])
    for title, code in (IMPORTS | {"A small study, later runs": FIRST_RUNS["A small study"]}).items():
        yield row(title, pair, lambda each, code=code: each.wall(code), rounds + 2)
    for name in ("normality", "laplace"):
        code, title = WHOLE_FAMILY.format(name), f'`"{name}"` at n = 50, 80,000 samples, one core'
        yield row(title, pair, lambda each, code=code: float(each.printed(code)), rounds + 2)


def main() -> None:
    parts = {"first": first_rows, "warm": warm_rows}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="first|warm", help="by default, both")
    parser.add_argument("--commit", default=FIRST_RELEASE, help="by default, the first release")
    parser.add_argument("--rounds", type=int, default=1, help="for the long rows; the short ones get two more")
    chosen = parser.parse_args()
    if not set(chosen.parts) <= set(parts) or chosen.rounds < 1:
        parser.error("the parts are first and warm, and there must be a round")
    archive = subprocess.run(["git", "archive", chosen.commit, *PARTS], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if archive.returncode:
        parser.error(f"git cannot give the commit {chosen.commit}")
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        folder = Path(name)
        files.extractall(folder / "tree", filter="data")
        pair = [Installation(folder / "tree", folder / "then"), Installation(ROOT, folder / "now")]
        print(hardware())
        rows = (line for part in chosen.parts or parts for line in parts[part](pair, chosen.rounds))
        print_table(["What", chosen.commit, "Now", "Times as fast", "Rounds"], rows)


if __name__ == "__main__":
    main()
