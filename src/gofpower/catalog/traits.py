"""What a statistic declares, worked out at its parameters."""

from dataclasses import dataclass
from typing import Any

from .alter import Alter, choose_alter
from .definition import Bootstrap, Invariance, StatDefinition
from .parameters import Params, call_by_name


@dataclass(frozen=True)
class Traits:
    """`register_stat` describes the fields. `tails` are the allowed values of `alter`, the default first."""

    label: str | None
    tails: tuple[Alter | None, ...]
    has_pvalue: bool
    invariance: Invariance
    support: tuple[float, float] | None
    tie_sensitive: bool
    discrete: bool
    can_underflow: bool
    bootstrap: Bootstrap | str | None
    takes_block: bool

    @classmethod
    def of(cls, definition: StatDefinition, params: Params) -> "Traits":
        declared = at(definition.alter, params)
        codes = declared if isinstance(declared, tuple | list) else [declared]
        return cls(
            label=at(definition.label, params),
            tails=(None, *Alter) if declared is None else tuple(choose_alter(definition.name, code) for code in codes),
            has_pvalue=definition.pvalue is not None and bool(at(definition.has_pvalue, params)),
            invariance=at(definition.invariance, params),
            support=at(definition.support, params),
            tie_sensitive=at(definition.tie_sensitive, params),
            discrete=at(definition.discrete, params),
            can_underflow=definition.can_underflow,
            bootstrap=at(definition.bootstrap, params),
            takes_block=definition.takes_block,
        )

    @property
    def needs_spread(self) -> bool:
        """Whether a constant sample has no value."""
        return self.invariance.has_location


def at(trait: Any, params: Params) -> Any:
    """A trait that may be a function of the parameters, at these."""
    return call_by_name(trait, **params) if callable(trait) else trait


def declared_null(definition: StatDefinition, params: Params) -> Any:
    """A null law may itself be a function, draw(rng, size), so only a function of the parameters is called."""
    null = definition.null
    varies = hasattr(null, "__code__") and set(null.__code__.co_varnames[:1]) <= set(params)
    return at(null, params) if varies else null
