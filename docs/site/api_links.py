"""A Sphinx extension that links code such as `gp.compare` in the manual to the API reference."""

import re

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx

_NAME = re.compile(r"(?:gp\.)?([\w.]+)(\(.*\))?")
_ALSO_COLUMNS = ("law", "stat")


def _link(app: Sphinx, document: nodes.document) -> None:
    if "/catalogue/" in app.env.docname:
        return
    for code in list(document.findall(nodes.literal)):
        named = _NAME.fullmatch(text := code.astext())
        if named and text not in _ALSO_COLUMNS and isinstance(code.parent, nodes.paragraph):
            target = f"gofpower.{named[1]}"
            code.replace_self(pending_xref("", code.deepcopy(), refdomain="py", reftype="obj", reftarget=target))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _link)
    return {"parallel_read_safe": True}
