import re
import shutil
import subprocess

import pytest


@pytest.fixture
def compiled(tmp_path):
    def compile_(source):
        """The log of a clean run."""
        if not shutil.which("pdflatex"):
            pytest.skip("pdflatex is not installed")
        (tmp_path / "t.tex").write_text(source, "ascii")
        for _ in range(1 + ("longtable" in source)):
            command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "t.tex"]
            run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
            if missing := re.search(r"File `(elsarticle|IEEEtran)\.cls' not found", run.stdout):
                pytest.skip(f"the class {missing[1]} is not installed")
            assert run.returncode == 0, run.stdout[-1500:]
        log = (tmp_path / "t.log").read_text("latin-1")
        assert not re.findall(r"Overfull.*|Float too large.*|Missing character.*|.*multiply.defined", log)
        return log

    return compile_


@pytest.fixture
def pages(tmp_path):
    def read():
        if not shutil.which("pdftotext"):
            pytest.skip("pdftotext is not installed")
        command = ["pdftotext", "-layout", "t.pdf", "-"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.decode().split("\f")[:-1]

    return read
