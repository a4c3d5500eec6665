"""Run the `gofpower` command in this process."""

import io
import shlex
import sys
from typing import NamedTuple

import pandas as pd
import pytest

from gofpower.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def frame(self):
        return pd.read_csv(io.StringIO(self.out))


@pytest.fixture(name="command")
def command_fixture(capfd, tmp_path, monkeypatch):
    """A function that runs a line in an empty folder, and expects the status given."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))  # a plug-in adds its folder

    def run(line, status=0):
        done = Done(main(shlex.split(line)), *capfd.readouterr())
        assert done.status == status, done.err
        return done

    return run
