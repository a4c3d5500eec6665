import os
import subprocess
import sys

import numba
import pytest
from hypothesis import HealthCheck, settings

from gofpower.catalog.definition import STATS
from gofpower.catalog.law_definition import LAWS
from gofpower.engine import compile_ahead
from support import ROOT

pytest_plugins = ["missing_tools"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

os.environ["GOFPOWER_QUIET"] = "1"  # what a test prints must not depend on the compile cache
compile_ahead._MOST_HELPERS = 0  # the tests keep the cores busy


@pytest.fixture(autouse=True)
def forget_registrations():
    """What one test registers does not reach the next."""
    yield
    for registry in (LAWS, STATS):
        for name in [name for name, entry in registry._entries.items() if not entry.builtin]:
            del registry._entries[name]


@pytest.fixture
def run_python(tmp_path):
    """Run code in a new interpreter, with these environment variables added, and return what it prints."""

    def run(code, **environment):
        environment = os.environ | {"PYTHONPATH": str(ROOT)} | {name: str(v) for name, v in environment.items()}
        command = [sys.executable, "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def sign_count():
    """A discrete statistic of a user's, compiled."""
    return numba.njit(lambda x: (x > 0).sum())
