"""The whole page."""

from pathlib import Path

from htmltools import tags
from shiny import App, Inputs, Outputs, Session, ui

from ..data import LONGEST_TEXT
from .tabs import TABS
from .workbench import workbench_server, workbench_ui


def _server(input: Inputs, output: Outputs, session: Session) -> None:
    for tab in TABS:
        workbench_server(tab.id, tab)


def create_app() -> App:
    head = ui.head_content(
        tags.link(rel="icon", href="data:,"),
        tags.link(rel="stylesheet", href="static/page.css"),
        tags.script({"data-longest-text": str(LONGEST_TEXT)}, src="static/page.js"),
    )
    page = ui.page_navbar(
        *(ui.nav_panel(tab.title, workbench_ui(tab.id, tab), value=tab.id) for tab in TABS),
        title="gofpower",
        header=[head, ui.busy_indicators.use(spinners=False, pulse=False, fade=False)],
        navbar_options=ui.navbar_options(collapsible=False),
        lang="en",
    )
    return App(page, _server, static_assets={"/static": Path(__file__).with_name("static")})
