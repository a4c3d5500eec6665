"""A study typed in a notebook: its functions reach the process pool, and its results show."""

import pytest

import gofpower as gp

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")

DEFINITIONS = """
import gofpower as gp
def spread(x):
    return (x.max() - x.min()) / x.std()
tests = [gp.stat(spread, alter="greater", null="normal"), 21]
law = gp.law(lambda rng, size: rng.exponential(size=size))
"""
STUDY = "gp.powcomp_fast(law, tests, n=[10, 20], M=3000, seed=1, n_jobs={})"


def test_a_notebook(tmp_path):
    sources = [DEFINITIONS, f"table = {STUDY.format(2)}\ntable.save('table.json')\ntable", "table.plot()"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": str(tmp_path)}}).execute()
    table, figure = (cell.outputs[-1]["data"] for cell in notebook.cells[1:])
    assert "<table" in table["text/html"] and any(kind.startswith("image/") for kind in figure)
    here = {}
    exec(f"{DEFINITIONS}\ntable = {STUDY.format(1)}", here)
    assert gp.load(tmp_path / "table.json").to_frame().equals(here["table"].to_frame())
