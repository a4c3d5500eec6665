"""Set a table in each layout with pdflatex, and keep its picture in docs/images.

python docs/make_tables.py
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

import gofpower as gp

FOLDER = Path(__file__).parent / "images"
MARGIN = 12


def studentized_range(x):
    return np.ptp(x) / x.std(ddof=1)


def tables():
    """The examples of docs/tables.md and of the README."""
    laws = {"Symmetric": ["normal", "student_t(5)", "uniform"], "Skewed": ["gamma(2)", "lognormal(0, 0.5)"]}
    tests = [21, 2, 7, *gp.stat_grid("epps_pulley", alpha=[0.7, 1])]
    power = gp.powcomp_fast(laws, tests, n=[20, 50], M=10_000, seed=1)
    comparison = gp.compare(gp.stat(studentized_range, alter="two-sided", label="R/s"), seed=1)
    return {
        "n-down": (power, {"layout": "n_down", "bold_best": True}),
        "n-across": (power, {"layout": "n_across", "digits": 0, "bold_best": 2, "shade": True}),
        "by-n": (power, {"layout": "by_n", "summary": False, "key": False}),
        "tests-down": (power.select(n=50), {"layout": "tests_down", "bold_best": True}),
        "compare": (comparison, {}),
    }


def picture(source, folder):
    """The pages side by side, without their margins."""
    (folder / "table.tex").write_text(source)
    subprocess.run(["pdflatex", "-interaction=batchmode", "table.tex"], cwd=folder, check=True, capture_output=True)
    subprocess.run(["pdftoppm", "-r", "120", "-gray", "table.pdf", "page"], cwd=folder, check=True)
    pages = [Image.open(path) for path in sorted(folder.glob("page-*"))]
    pages = [ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), MARGIN, 255) for page in pages]
    whole, left = Image.new("L", (sum(page.width for page in pages), max(page.height for page in pages)), 255), 0
    for page in pages:
        whole.paste(page, (left, 0))
        left += page.width
    return whole.quantize(16)


if __name__ == "__main__":
    for name, (result, options) in tables().items():
        with tempfile.TemporaryDirectory() as folder:
            picture(result.to_latex(standalone=True, **options), Path(folder)).save(FOLDER / f"table-{name}.png")
