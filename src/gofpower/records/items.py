"""Laws and statistics as the `Item`s of a design."""

import dataclasses
from collections.abc import Iterable

from ..catalog.labels import is_math, math_value, short_value
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic, evaluator
from ..engine.fingerprint import code_digest
from .design import Item
from .law_names import law_naming
from .stat_names import stat_namings


def law_item(law: Law, group: str | None = None) -> Item:
    """Describe a law."""
    shown, naming = sampler(law), law_naming(law)
    return Item(str(law), shown.title, shown.math, shown.identity, shown.builtin, group=group, naming=naming, live=law)


def stat_item(statistic: Statistic) -> Item:
    """Describe a statistic."""
    return Item(
        str(statistic),
        str(statistic),
        evaluator(statistic).math,
        evaluator(statistic).identity,
        evaluator(statistic).builtin,
        alter=None if statistic.alter is None else statistic.alter.value,
        null=None if statistic.null is None else str(statistic.null),
        code=code_digest(statistic),
        definition_unconfirmed=evaluator(statistic).definition.definition_unconfirmed,
        citation_unverified=evaluator(statistic).definition.citation_unverified,
        live=statistic,
    )


def _suffix(statistic: Statistic, rivals: list[Statistic]) -> str:
    """What tells a statistic from its default form, and from others under the same label."""
    twins = [other for other in rivals if evaluator(other).definition == evaluator(statistic).definition]
    defaults = {parameter.name: parameter.default for parameter in evaluator(statistic).definition.signature.parameters}
    parts = [
        math_value(value) if isinstance(value, int | float) else rf"\text{{{short_value(value).strip(chr(39))}}}"
        for name, value in statistic.params.items()
        if value is not None
        and (value != defaults.get(name) or any(other.params[name] != value for other in twins))
        and not evaluator(statistic).label_shows(name)
    ]
    if statistic.alter is not None and any(other.alter != statistic.alter for other in twins):
        parts.append({"two-sided": r"\pm", "less": "<", "greater": ">"}[statistic.alter.tail])
    if len(twins) < len(rivals):
        parts.append(
            rf"\text{{no. {statistic.index}}}" if statistic.index else rf"\text{{{rivals.index(statistic) + 1}}}"
        )
    return rf"\,({','.join(parts)})" if parts else ""


def with_distinct_labels(items: Iterable[Item]) -> tuple[Item, ...]:
    """Statistics whose labels show the parameters, tail or number that set each apart in this study."""
    listed = list(items)
    maths = [(item.live, evaluator(item.live).math) for item in listed if item.live is not None]
    namings = stat_namings([item.live for item in listed if item.live is not None])

    def relabelled(item: Item) -> Item:
        item = dataclasses.replace(item, naming=namings.get(item.live, item.naming))
        if item.label is None or item.live is None:
            return item
        own = evaluator(item.live).math
        rivals = [other for other, text in maths if text and text == own]
        plain = evaluator(item.live).label is not None and len(rivals) == 1
        label = f"{own}{'' if plain else _suffix(item.live, rivals)}"
        return dataclasses.replace(item, label=label if is_math(label) else None)

    return tuple(map(relabelled, listed))
