"""The command, and what the server refuses. Every request here goes to the test's own server on loopback."""

import contextlib
import http.client
import sys

import psutil
import pytest

from gofpower.cli import main
from gofpower.gui.data import LARGEST_UPLOAD

pytestmark = pytest.mark.xdist_group("gui")

SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    "Sec-WebSocket-Version": "13",
}


def ask(server, path, headers, method="GET"):
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)) as connection:
        connection.request(method, path, headers={name: v.format(port=server.port) for name, v in headers.items()})
        return connection.getresponse()


def test_it_listens_on_loopback_alone(server):
    ask(server, "/", {})
    connections = getattr(server.process, "net_connections", None) or server.process.connections
    assert [tuple(c.laddr) for c in connections() if c.status == psutil.CONN_LISTEN] == [("127.0.0.1", server.port)]


@pytest.mark.parametrize(
    "headers",
    [{}, {"Origin": "http://127.0.0.1:{port}"}, {"Host": "localhost:{port}", "Origin": "http://localhost:{port}"}],
)
def test_its_own_page_is_answered(server, headers):
    answer = ask(server, "/", headers)
    assert answer.status == 200
    assert "frame-ancestors 'none'" in answer.getheader("Content-Security-Policy")
    assert ask(server, "/websocket/", SOCKET | headers).status == 101


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test:{port}"},
        {"Host": "other.test:{port}", "Origin": "http://other.test:{port}"},
        {"Host": "127.0.0.1.other.test:{port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:{port}.other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_another_site_is_refused(server, headers):
    assert ask(server, "/", headers).status == 403
    assert ask(server, "/static/page.js", headers).status == 403
    assert ask(server, "/websocket/", SOCKET | headers).status == 403


def test_a_large_upload_is_refused_before_it_is_read(server):
    path = "/session/none/upload/none"
    assert ask(server, path, {"Content-Length": str(LARGEST_UPLOAD + 1)}, "POST").status == 413
    assert ask(server, path, {"Transfer-Encoding": "chunked"}, "POST").status == 411
    assert ask(server, path, {"Content-Length": str(LARGEST_UPLOAD)}, "POST").status == 404


def test_a_port_in_use_is_one_message(server, capsys):
    assert main(["gui", "--no-browser", "--port", str(server.port)]) == 2
    assert f"cannot listen on port {server.port}" in capsys.readouterr().err


def test_without_the_extra_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "shiny", None)
    assert main(["gui"]) == 2
    assert 'pip install ".[gui]"' in capsys.readouterr().err


def test_help_imports_neither_numba_nor_shiny(run_python):
    code = "import sys, gofpower.cli as c; c.main(['gui', '--help']); print({'numba', 'shiny'} & set(sys.modules))"
    printed = run_python(code)
    assert "--no-browser" in printed
    assert printed.endswith("set()\n")
