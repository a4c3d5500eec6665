"""A test that needs a missing tool skips on a laptop, and fails in CI."""

import os
import re
import subprocess
import sys

import pytest

from support import ROOT

TESTS = """
import pytest

def test_a_program():
    pytest.skip("pdflatex is not installed")

def test_another_system():
    pytest.skip("sends SIGKILL")
"""


@pytest.mark.parametrize(
    ("ci", "flags", "summary"),
    [
        ("", [], "3 skipped"),
        ("true", [], "1 failed, 1 skipped, 1 error"),
        ("true", ["--allow-missing-tools"], "3 skipped"),
    ],
)
def test_only_ci_fails_and_only_for_a_tool(ci, flags, summary, tmp_path):
    (tmp_path / "test_program.py").write_text(TESTS)
    (tmp_path / "test_package.py").write_text("import pytest\npytest.importorskip('no_such_package')\n")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "missing_tools", "--continue-on-collection-errors", *flags]
    environment = os.environ | {"CI": ci, "PYTHONPATH": str(ROOT / "tests"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert re.search(rf"^{summary} in ", done.stdout, re.MULTILINE), done.stdout
