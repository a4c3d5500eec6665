"""The characters that pdflatex can set with no package, and how."""

import functools
import unicodedata

from .latex_maths import SYMBOLS

_NO_PACKAGE_TEXT = """
    ß ss  æ ae  Æ AE  œ oe  Œ OE  ø o  Ø O  ł l  Ł L  ı i  ȷ j  § S  ¶ P  £ pounds  € texteuro  ¥ textyen  ¢ textcent
    ₩ textwon  ₦ textnaira  ₫ textdong  ₱ textpeso  ¤ textcurrency  ƒ textflorin  © copyright  ® textregistered
    ™ texttrademark  ¡ textexclamdown  ¿ textquestiondown  ª textordfeminine  º textordmasculine  ¦ textbrokenbar
    ¼ textonequarter  ½ textonehalf  ¾ textthreequarters  ‰ textperthousand  № textnumero  ℃ textcelsius
    ´ textasciiacute  – textendash  — textemdash  … dots
"""
_IN_T1 = """
    ð dh  Ð DH  þ th  Þ TH  đ dj  Đ DJ  ŋ ng  Ŋ NG  « guillemotleft  » guillemotright  ‹ guilsinglleft
    › guilsinglright  „ quotedblbase  ‚ quotesinglbase
"""
_MATHEMATICS = """
    µ mu  ϵ epsilon  ϕ phi  ϱ varrho  ∆ Delta  ħ hbar  ÷ div  ¬ neg  • bullet  ‡ ddagger  ∓ mp  ≡ equiv  ≃ simeq  ≪ ll
    ≫ gg  ∝ propto  ∉ notin  ⊂ subset  ⊆ subseteq  ∩ cap  ∪ cup  ∧ wedge  ∨ vee  ∅ emptyset  ∀ forall  ∃ exists
    ∇ nabla  ∑ Sigma  ∏ Pi  ∫ smallint  ← leftarrow  ↑ uparrow  ↓ downarrow  ↔ leftrightarrow  ⇒ Rightarrow  ⊕ oplus
    ⊗ otimes  ⊥ perp  ‖ Vert  ⟨ langle  ⟩ rangle  ⌊ lfloor  ⌋ rfloor  ⌈ lceil  ⌉ rceil  ⋅ cdot  ⩽ le  ⩾ ge
"""


def _pairs(text: str) -> list[tuple[str, str]]:
    words = text.split()
    return list(zip(words[::2], words[1::2], strict=True))


def _in_t1(source: str) -> str:
    """LaTeX's default encoding lacks some letters of Europe, and T1 is always there to be switched to."""
    return rf"{{\fontencoding{{T1}}\selectfont{source}}}"


COMMANDS = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # After the end of a row, these would be read as its arguments.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in SYMBOLS.items()},
    **{letter: rf"\ensuremath{{\{name}}}" for letter, name in _pairs(_MATHEMATICS)},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{letter: rf"\{name}{{}}" for letter, name in _pairs(_NO_PACKAGE_TEXT)},
    **{letter: _in_t1("\\" + name) for letter, name in _pairs(_IN_T1)},
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("’ʼ", "{'}"),
    **dict.fromkeys("‘ʻ", "{`}"),
    "−": r"\ensuremath{-}",
    "°": r"\ensuremath{^\circ}",
    "″": r"\ensuremath{''}",
    "“": "{``}",
    "”": "{''}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv", strict=True),
    **{"\u0323": "d", "\u0327": "c", "\u0331": "b", "\u0326": "textcommabelow", "\u0328": "k"},
)
_BELOW = ("d", "c", "b", "textcommabelow", "k")
_SCRIPTS = {"<super>": "textsuperscript", "<sub>": "textsubscript"}


def _accented(character: str) -> str | None:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (marks and all(mark in _ACCENTS for mark in marks)):
        return None
    if not ((letter.isascii() and letter.isalpha()) or letter in "æÆøØ"):
        return None
    source, accents = COMMANDS.get(letter, letter).removesuffix("{}"), [_ACCENTS[mark] for mark in marks]
    if letter in "ij" and any(accent not in _BELOW for accent in accents):
        source = "\\" + letter
    for accent in sorted(accents, key=lambda accent: accent in _BELOW):  # an accent above needs a bare letter
        source = f"\\{accent}{{{source}}}"
    return _in_t1(source) if "k" in accents else source


def _compatible(character: str) -> str | None:
    """A superscript, a ligature or a full-width form, as the characters that it is made of."""
    plain = unicodedata.normalize("NFKC", character)
    sources = [None] if plain == character else [source_of(each) for each in plain]
    if None in sources:
        return None
    source, script = "".join(filter(None, sources)), _SCRIPTS.get(unicodedata.decomposition(character).split()[0])
    return f"\\{script}{{{source}}}" if script else source


@functools.lru_cache(4096)
def source_of(character: str) -> str | None:
    """ASCII that sets the character, or None if pdflatex has no glyph for it."""
    if character in COMMANDS or character.isascii():
        return COMMANDS.get(character, character)
    if character in "\u00ad\u200b\u2060\ufeff":  # these show nothing
        return ""
    return _accented(character) or _compatible(character)
