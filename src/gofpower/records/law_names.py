"""What a paper calls each law: a short symbol, and words for the key where the symbol needs them."""

import ast
import re
from dataclasses import replace
from typing import Any

from ..catalog.composed.operations import ComposedSampler
from ..catalog.labels import math_value, short_value
from ..catalog.law import Law, sampler
from .design import Naming

_SYMBOLS = {
    "Normal": "N",
    "Uniform": "U",
    "Student-t": "t",
    "Chi-squared": r"\chi^2",
    "Exponential": r"\text{Exp}",
    "Lognormal": r"\text{LN}",
}
_OBVIOUS = {"normal", "uniform", "student_t", "chi_squared", "beta", "laplace", "cauchy", "logistic", "gumbel"}
_WORDS = {
    "location_contaminated": "location-contaminated normal",
    "scale_contaminated": "scale-contaminated normal",
    "johnson_su": "Johnson's unbounded law",
    "johnson_sb": "Johnson's bounded law",
    "average_uniform": "mean of uniforms",
    "power_uniform": "power of a uniform",
    "u_uniform": "U-shaped",
    "v_uniform": "V-shaped",
    "mixture_normal": "normal mixture",
    "mixture_laplace": "Laplace mixture",
    "normal_outliers": "normal with outliers",
    "mixture_poisson": "Poisson mixture",
    "mixture_exponential": "exponential mixture",
    "zero_inflated_poisson": "zero-inflated Poisson",
    "log_logistic": "log-logistic",
}
_PROPER_NAMES = re.compile(r"\b(pareto|laplace|gaussian|tukey|poisson|weibull|dhillon|chen)\b")
_SCIPY = {
    "norm": "Normal",
    "t": "Student-t",
    "chi2": "Chi-squared",
    "expon": "Exponential",
    "lognorm": "Lognormal",
    "skewnorm": "SN",
    "truncnorm": "TruncN",
    "halfnorm": "HN",
    "foldnorm": "FoldN",
    "gennorm": "GED",
    "weibull_min": "Weibull",
    "gumbel_r": "Gumbel",
    "genextreme": "GEV",
    "genpareto": "GP",
    "invgauss": "IG",
    "invgamma": "InvGamma",
    "invweibull": "Frechet",
    "fisk": "LogLogistic",
    "johnsonsu": "JSU",
    "johnsonsb": "JSB",
    "tukeylambda": "Tukey",
    "levy_stable": "Stable",
    "norminvgauss": "NIG",
    "triang": "Triangular",
    "binom": "Bin",
    "nbinom": "NB",
}


def _normal(found: re.Match[str]) -> str:
    """Papers give the variance, so the standard deviation is shown squared."""
    sd = found[2] if re.fullmatch(r"[\d.]+", found[2]) else f"({found[2]})"
    return f"N({found[1]},{sd}{'^2' * (sd != '1')})"


def _shortened(label: str) -> str:
    label = re.sub(r"\\text\{Normal\}\(([^(),]+),([^(),]+)\)", _normal, label)
    return re.sub(r"\\text\{([\w-]+)\}(?=\()", lambda found: _SYMBOLS.get(found[1], found[0]), label)


def _form(stem: str, parameters: list[str]) -> tuple[str, str]:
    """The symbol of a law's form is its stem alone, so that a line may break among the parameters."""
    listed = ", ".join(name.replace("_", " ") for name in parameters)
    return f"{stem}({listed})", _SYMBOLS.get(stem, rf"\text{{{stem}}}")


def _call(text: str) -> tuple[str, list[Any], dict[str, Any]] | None:
    """The name and the numbers of a call, or None if it holds anything else."""
    try:
        call = ast.parse(text, mode="eval").body
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            return None
        args = [float(ast.unparse(value)) for value in call.args]
        return call.func.id, args, {str(each.arg): float(ast.unparse(each.value)) for each in call.keywords}
    except (SyntaxError, ValueError, RecursionError):
        return None


def _moved(name: str, loc: float, scale: float, show: Any) -> str:
    return f"{show(loc)}+" * (loc != 0) + f"{show(scale)} " * (scale != 1) + name


def scipy_naming(identity: str) -> Naming:
    """Shape parameters stand in brackets, in SciPy's order, and a location and a scale go before the name."""
    import scipy.stats

    text = identity.removeprefix("scipy.").replace("StandardNormal()", "norm()")
    if (call := _call(text)) is None:
        return Naming(text)
    name, args, keywords = call
    classic = getattr(scipy.stats, name, None)
    stem, shapes = _SCIPY.get(name, re.sub(r"[\W_]", "", name[0].upper() + name[1:])), list(keywords)
    values, loc, scale = dict(keywords), 0.0, 1.0
    if hasattr(classic, "shapes"):
        shapes = re.findall(r"\w+", getattr(classic, "shapes", None) or "")
        values = {"loc": 0.0, "scale": 1.0} | dict(zip([*shapes, "loc", "scale"], args, strict=False)) | keywords
        if name == "uniform":
            values["scale"] += values["loc"]
        if shapes or name == "expon":
            loc, scale = values["loc"], values["scale"]
        else:
            shapes = ["loc", "scale"]
    if not set(shapes) <= set(values):  # a user's own class with the name of one of SciPy's
        return Naming(text)
    numbers = [values[shape] for shape in shapes] or [1.0] * (name == "expon")
    plain = _moved(f"{stem}({','.join(map(short_value, numbers))})", loc, scale, short_value)
    symbol = _shortened(rf"\text{{{stem}}}({','.join(map(math_value, numbers))})")
    symbol = _moved(symbol, loc, scale, math_value).replace(" ", r"\,")
    if not shapes or stem in ("Normal", "Uniform", "Student-t", "Chi-squared"):
        return Naming(plain, symbol)
    return Naming(plain, symbol, *_form(stem, shapes), meaning=f"SciPy's {name}")


def _composed_naming(shown: ComposedSampler) -> Naming:
    """The key to the symbols explains the first of its parts that needs it."""
    parts = {id(part): law_naming(Law(part)) or Naming(part.title, part.math) for part in shown.parts}
    plain = shown.written("title", lambda part: parts[id(part)].plain)
    symbol = shown.written("math", lambda part: str(parts[id(part)].symbol))
    explained = next((naming for naming in parts.values() if naming.plain_form), Naming(plain))
    return replace(explained, plain=plain, symbol=symbol if all(each.symbol for each in parts.values()) else None)


def law_naming(law: Law) -> Naming | None:
    """None for a law that its user has named."""
    shown = sampler(law)
    if shown.name or shown.label:
        return None
    if isinstance(shown, ComposedSampler):
        return _composed_naming(shown)
    if shown.math is None:
        return scipy_naming(shown.identity) if shown.identity.startswith("scipy.") else None
    name, stem = shown.definition.name, shown.definition.label or ""
    if name in _OBVIOUS or not (shown.builtin and shown.params and shown.math.startswith(rf"\text{{{stem}}}(")):
        return Naming(shown.title, _shortened(shown.math))
    words = _WORDS.get(name) or _PROPER_NAMES.sub(lambda found: found[0].title(), name.replace("_", " "))
    spelt_out = stem.lower() == name and stem != "Lognormal"
    return Naming(
        shown.title, _shortened(shown.math), *_form(stem, list(shown.params)), None, None if spelt_out else words
    )
