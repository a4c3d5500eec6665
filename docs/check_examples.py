"""Run `mypy --strict` on the examples of the README and the manual: python docs/check_examples.py"""

import os
import re
import sys
from pathlib import Path

from mypy import api

ROOT = Path(__file__).resolve().parents[1]
SCRIPTS = ROOT / "build" / "examples"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# A reader's own function is plain NumPy, without annotations. Its body is still checked.
UNANNOTATED = ["--allow-untyped-defs", "--allow-incomplete-defs", "--allow-untyped-calls"]
FLAGS = ["--strict", *UNANNOTATED, "--follow-imports=silent", "--config-file="]


def script(page: Path) -> str:
    """The page's Python, on the same lines as in the page."""
    pieces = re.split(r"(?ms)(?<=^```python\n)(.*?)(?=^```)", page.read_text("utf-8"))
    return "".join(piece if k % 2 else "\n" * piece.count("\n") for k, piece in enumerate(pieces))


def main() -> int:
    SCRIPTS.mkdir(parents=True, exist_ok=True)
    files = {SCRIPTS / f"{page.stem.replace('-', '_')}_page.py": page for page in PAGES}
    for file, page in files.items():
        file.write_text(script(page), "utf-8")
    os.environ["MYPYPATH"] = str(ROOT / "src")
    report, errors, status = api.run([*FLAGS, f"--cache-dir={SCRIPTS / 'cache'}", *map(str, files)])
    for file, page in files.items():
        report = report.replace(os.path.relpath(file), os.path.relpath(page))
    print(report + errors, end="")
    return status


if __name__ == "__main__":
    sys.exit(main())
