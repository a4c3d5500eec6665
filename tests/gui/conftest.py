import os
import re
import signal
import subprocess
import sys
from typing import NamedTuple

import psutil
import pytest


class Server(NamedTuple):
    url: str
    port: int
    process: psutil.Process


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """`gofpower gui` on a free port. It must end on Ctrl-C, and have logged no traceback."""
    pytest.importorskip("shiny")
    folder = tmp_path_factory.mktemp("server")
    command = [sys.executable, "-m", "gofpower", "gui", "--no-browser"]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True) as process,
    ):
        try:
            address = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            assert address, (folder / "log").read_text()
            yield Server(address[0], int(address[1]), psutil.Process(process.pid))
            process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
            process.wait(120)
        finally:
            process.kill()
    logged = (folder / "log").read_text()
    assert not re.search(r'File ".*(shiny|uvicorn|gofpower.gui)[/\\]', logged), logged
