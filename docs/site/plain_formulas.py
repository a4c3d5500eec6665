"""Turn the catalogue's plain formulas into LaTeX. Only scripts, roots and fonts change: no symbol moves."""

import re
from collections import deque

_TOKEN = re.compile(r"\d+(?:\.\d+)?|[A-Za-z]̄|[A-Za-z]+\d?|[⁺⁻⁰¹²³⁴-⁹]+|[₀-₉]+|\.\.\.| +|.")
_LEVELLED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "+-01234567890123456789")
_OPENING, _CLOSING = "([{⟨⌊⌈", ")]}⟩⌋⌉"
_SYMBOLS = {
    "Σ": r"\sum",
    "Π": r"\prod",
    "∫": r"\int",
    "...": r"\ldots",
    "*": "^{*}",
    "#": r"\#",
    "·": r"\cdot",
    "×": r"\times",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "∝": r"\propto",
    "{": r"\{",
    "}": r"\}",
    "⟨": r"\langle",
    "⟩": r"\rangle",
    "Γ": r"\Gamma",
    "Δ": r"\Delta",
    "Φ": r"\Phi",
    "/": r"\text{/}",  # as operators, browsers would pad these two
    "|": r"\text{|}",
}
_PRODUCTS = {"ab", "at", "cU", "dt", "dy", "it", "itu", "ity", "itz", "nA", "nh", "ni", "np", "sL", "ty"}
"""Runs of letters that are variables side by side. Any other run is a name or a word, and is set upright."""
_SPACED = "=+-<>≤≥≠≈∝×·"


def _symbol(token: str) -> str:
    if token.endswith("̄"):
        return rf"\bar{{{token[0]}}}"
    if len(token) > 1 and token[0].isalpha() and token not in _PRODUCTS:
        return rf"\text{{{token}}}"
    return _SYMBOLS.get(token, token) + " "


def _group(tokens: deque[str], bare: bool) -> str:
    """From an opening bracket to its partner. `bare` drops round ones and braces, which only showed the extent."""
    opening, inside = tokens.popleft(), _sequence(tokens)
    closing = tokens.popleft() if tokens else ""
    return inside if bare and opening in "({" else f"{{{_symbol(opening)}{{{inside}}}{_symbol(closing)}}}"


def _script(tokens: deque[str]) -> str:
    if tokens[0] in _OPENING:
        return _group(tokens, bare=True)
    first = tokens.popleft()
    if first == "-" or (first in ("min", "max") and tokens and tokens[0] == "("):
        return _symbol(first) + _atom(tokens)
    return _symbol(first)


def _atom(tokens: deque[str]) -> str:
    if tokens[0] in _OPENING:
        return _group(tokens, bare=False)
    if (token := tokens.popleft()) == "√":
        return rf"\sqrt{{{_group(tokens, bare=True) if tokens[0] == '(' else _term(tokens)}}}"
    return _symbol(token)


def _term(tokens: deque[str]) -> str:
    """An atom with its subscripts and superscripts."""
    text = _atom(tokens)
    while tokens:
        if tokens[0] in ("_", "^"):
            text += f"{tokens.popleft()}{{{_script(tokens)}}}"
        elif (levelled := tokens[0].translate(_LEVELLED)) != tokens[0]:
            text += f"{'_' if '₀' <= tokens.popleft()[0] <= '₉' else '^'}{{{levelled}}}"
        else:
            break
    return text


def _sequence(tokens: deque[str]) -> str:
    text, previous = "", "="
    while tokens and tokens[0] not in _CLOSING:
        if not tokens[0].isspace():
            previous = tokens[0]
            text += _term(tokens)
        elif tokens.popleft() and tokens and previous not in _SPACED and tokens[0] not in _SPACED:
            text += r"\; " if any(len(word) > 1 and word.isalpha() for word in (previous, tokens[0])) else r"\, "
    return text


def clauses(line: str) -> list[str]:
    """The LaTeX of each part of a line. Two spaces set a condition or a definition apart."""
    found = []
    for clause in re.split(r"  +", line.strip()):
        tokens, text = deque(_TOKEN.findall(clause)), ""
        while tokens:
            text += _sequence(tokens) + (_symbol(tokens.popleft()) if tokens else "")
        found.append(text)
    return found


def is_formula(block: str) -> bool:
    """False for the small tables that are indented like formulas, and whose columns must stay aligned."""
    return all(re.search(r"[=∝≈]|^ *[-+] ", line) and "   " not in line.strip() for line in block.splitlines())
