"""Start the web interface."""

import importlib.util
from typing import Annotated

from typer import Option

from .exits import show


def gui(
    port: Annotated[
        int, Option(min=0, max=65535, metavar="N", show_default=False, help="The port. By default, any free one.")
    ] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address of the page.")] = False,
) -> None:
    """Open the web interface in a browser.

    It is served to this machine alone, until Ctrl-C.

    \b
    Examples:
      gofpower gui
      gofpower gui --port 8050 --no-browser
    """
    if importlib.util.find_spec("shiny") is None:
        raise ValueError("the web interface needs the extra 'gui'. In gofpower's folder, run: pip install \".[gui]\"")
    from ..gui.server import serve

    serve(port, not no_browser, lambda url: show(f"gofpower is at {url} (Ctrl-C stops it)"))
