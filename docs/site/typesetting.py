"""A Sphinx extension that typesets formulas as MathML, which browsers show with no script and no download."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from plain_formulas import clauses, is_formula
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

_SUBSCRIPTED = re.compile(r"(?<!\w)([^\W\d_])_([^\W_²³])(?![A-Za-z0-9_])")


def _inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _displayed(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="formula">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def _typeset_catalogue(app: Sphinx, document: nodes.document) -> None:
    """In the catalogue, an indented block is a formula in plain text, and x_i has a subscript."""
    if "/catalogue/" not in app.env.docname:
        return
    next(document.findall(nodes.section))["classes"].append("catalogue")
    for block in list(document.findall(nodes.literal_block)):
        if is_formula(block.astext()):
            lines = ("".join(map(convert, clauses(line))) for line in block.astext().splitlines())
            html = "".join(f'<div class="formula">{line}</div>' for line in lines)
            block.replace_self(nodes.raw("", html, format="html"))
    for text in list(document.findall(nodes.Text)):
        if isinstance(text.parent, nodes.paragraph) and len(pieces := _SUBSCRIPTED.split(text)) > 1:
            parts = [nodes.subscript("", piece) if k % 3 == 2 else nodes.Text(piece) for k, piece in enumerate(pieces)]
            text.parent.replace(text, parts)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_inline, None), (_displayed, None))
    app.connect("doctree-read", _typeset_catalogue)
    return {"parallel_read_safe": True}
