"""Serve the page on this machine alone."""

import os
import socket
import threading
import webbrowser
from collections.abc import Callable

import uvicorn

from .guard import Guard
from .jobs import route_warnings, stop_all
from .page.app import create_app

ADDRESS = "127.0.0.1"


def serve(port: int, open_browser: bool, announce: Callable[[str], object]) -> None:
    """Run until interrupted. Port 0 is any free one. `announce` is given the address once it takes connections."""
    try:
        listener = socket.create_server((ADDRESS, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        raise ValueError(f"cannot listen on port {port}: {reason}. Choose another --port, or leave it out") from None
    with listener:
        port = listener.getsockname()[1]
        app = Guard(create_app(), port)
        config = uvicorn.Config(app, log_level="warning", proxy_headers=False, timeout_graceful_shutdown=3)
        route_warnings()
        announce(url := f"http://{ADDRESS}:{port}/")
        if open_browser:  # on a thread, since a browser that runs in the terminal does not return
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        try:
            uvicorn.Server(config).run([listener])
        finally:
            stop_all()
