"""A table as HTML. It needs no script and no style sheet, so it looks the same in a notebook and on its own."""

from ..table import Cell, Row, Symbol, Table, Text, parts, plain
from .escaping import html_attribute, html_text
from .latex_maths import ACCENTS, Node, is_understood, parse

_STYLE = (
    "<style>"
    ".gofpower{overflow-x:auto}"
    ".gofpower table{border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;table-layout:auto;"
    "margin:0;font-variant-numeric:tabular-nums}"
    ".gofpower caption{caption-side:top;text-align:left;padding:.4em 0;color:inherit}"
    ".gofpower table th,.gofpower table td{padding:.15em .5em;text-align:right;font-weight:normal}"
    ".gofpower table td{white-space:nowrap}"
    ".gofpower table .name{text-align:left}"
    ".gofpower table .over{text-align:center;border-bottom:1px solid}"
    ".gofpower table .error{text-align:left;padding-left:0}"
    ".gofpower table .pair{text-align:center}"
    ".gofpower table .apart{padding-left:1.5em}"
    ".gofpower table .across{float:right;padding-left:1em}"
    ".gofpower table .mark{display:inline-block;width:0}"
    ".gofpower+.gofpower{margin-top:1.5em}"
    ".gofpower thead{border-bottom:1px solid;vertical-align:bottom}"
    ".gofpower .summary{border-top:1px solid}"
    ".gofpower p{font-size:90%;margin:.3em 0}"
    "</style>"
)


def _mathematics(node: Node) -> str:
    inner = "".join(map(_mathematics, node.children))
    if node.kind in ("_", "^"):
        return f"<sub>{inner}</sub>" if node.kind == "_" else f"<sup>{inner}</sup>"
    if node.kind == "sqrt":
        return f'√<span style="text-decoration:overline">{inner}</span>'
    if node.kind in ACCENTS:
        return inner.removesuffix("</i>") + ACCENTS[node.kind] + "</i>" * inner.endswith("</i>")
    if node.kind == "math":
        return (
            f"<i>{node.text}</i>" if node.text.isalpha() else html_text({"-": "−", "'": "′"}.get(node.text, node.text))
        )
    return inner if node.kind == "group" else html_text(node.text)


def _part(part: str | Symbol) -> str:
    if isinstance(part, str) or not is_understood(parse(part.math)):
        return html_text(plain(part))
    shown = _mathematics(parse(part.math)).replace("</i><i>", "")
    return shown if part.plain == part.math else f'<span title="{html_attribute(part.plain)}">{shown}</span>'


def _text(text: Text) -> str:
    return "".join(map(_part, parts(text)))


def _classes(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


def _cell(cell: Cell, with_error: bool, apart: bool) -> str:
    value = "–" if cell.value is None else _text(cell.value)
    texts = [f"<strong>{value}</strong>" if cell.bold else f"<em>{value}</em>" if cell.italic else value]
    texts += ["" if cell.error is None else f"({_text(cell.error)})"] * with_error
    texts[-1] += f'<span class="mark">{_text(cell.mark)}</span>' if cell.mark else ""
    # A grey that lets the page through suits dark themes too.
    shade = f' style="background:rgba(128,128,128,{2 * cell.shade:g})"' if cell.shade else ""
    kinds = ["apart" * apart, "error"]
    return "".join(f"<td{_classes(kind)}{shade}>{text}</td>" for kind, text in zip(kinds, texts, strict=False))


def _element(table: Table) -> list[str]:
    errors, everything = table.columns_with_errors(), range(len(table.columns))
    apart = list(map(table.starts_of_groups().__contains__, everything))
    sides = ["" if stub.numeric else ' class="name"' for stub in table.stubs]
    stubs = [_text(stub.heading) for stub in table.stubs]
    stubs[-1] += f' <span class="across">{_text(table.across)} =</span>' if table.across else ""

    def head(tier: int) -> str:
        named = zip(sides, stubs, strict=True) if tier == 0 else ()
        cells = [f'<th scope="col" rowspan="{table.depth}"{side}>{stub}</th>' for side, stub in named]
        for heading, under in table.spans(tier, everything):
            count = sum(1 + errors[k] for k in under)
            kind = "over" * bool(heading) if tier + 1 < table.depth else "pair" if count > 1 else ""
            extra = f' colspan="{count}"' * (count > 1) + _classes(kind, "apart" * apart[under[0]])
            cells.append(f'<th scope="col"{extra}>{_text(heading)}</th>')
        return f"<tr>{''.join(cells)}</tr>"

    def body(row: Row) -> str:
        texts = (f"<strong>{_text(label)}</strong>" if row.strong else _text(label) for label in row.labels)
        labels = (f'<th scope="row"{side}>{text}</th>' for side, text in zip(sides, texts, strict=True))
        return f"<tr>{''.join([*labels, *map(_cell, row.cells, errors, apart)])}</tr>"

    lines = ['<div class="gofpower tex2jax_ignore mathjax_ignore">', _STYLE, "<table>"]
    lines += [f"<caption>{_text(table.caption)}</caption>", "<thead>", *map(head, range(table.depth)), "</thead>"]
    for section in table.sections:
        lines.append('<tbody class="summary">' if section.summary else "<tbody>")
        if section.heading is not None:
            count, heading = len(sides) + len(errors) + sum(errors), _text(section.heading)
            lines.append(f'<tr><th scope="rowgroup" colspan="{count}" class="name"><em>{heading}</em></th></tr>')
        lines += [*(body(row) for block in section.blocks() for row in block), "</tbody>"]
    notes = filter(None, [*table.footnotes(), table.provenance])
    return [*lines, "</table>", *(f"<p>{_text(note)}</p>" for note in notes), "</div>"]


def to_html(*tables: Table, standalone: bool = False) -> str:
    """An element for each table, to put in a page, or a whole page."""
    lines = [line for table in tables for line in _element(table)]
    if standalone:
        title = f"<title>{html_attribute(plain(tables[0].caption))}</title>"
        opening = ["<!DOCTYPE html>", '<html lang="en">', f'<head><meta charset="utf-8">{title}</head>', "<body>"]
        lines = [*opening, *lines, "</body>", "</html>"]
    return "\n".join(lines) + "\n"
