"""The wheel holds the whole tree, and runs outside it."""

import shutil
import subprocess
import sys
import zipfile

from support import ROOT

INSTALLED_AS = {"src/gofpower": "gofpower", **{name: f"gofpower/{name}" for name in ("laws", "stats", "templates")}}


def test_the_wheel_holds_the_tree_and_runs_the_main_job(tmp_path, run_python):
    tree, expected = tmp_path / "tree", set()
    for folder, package in INSTALLED_AS.items():
        shutil.copytree(ROOT / folder, tree / folder, ignore=shutil.ignore_patterns("__pycache__"))
        files = (path.relative_to(tree / folder) for path in (tree / folder).rglob("*") if path.is_file())
        expected |= {f"{package}/{file.as_posix()}" for file in files}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tree)
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=tree, check=True)
    with zipfile.ZipFile(next((tree / "dist").glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if name.startswith("gofpower/")} == expected
        wheel.extractall(tmp_path / "site")
    code = """
import gofpower as gp, gofpower.stats
print(gofpower.stats.__file__, gp.powcomp_fast(1, 43, n=20, M=1000, seed=1).to_latex())
"""
    printed = run_python(code, PYTHONPATH=tmp_path / "site")
    assert printed.startswith(str(tmp_path / "site")) and r"\toprule" in printed
