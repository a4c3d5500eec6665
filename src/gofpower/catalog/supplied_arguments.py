"""The arguments `fit` and `rng`, which the engine gives to a user's statistic that asks for them."""

import functools
from collections.abc import Collection

import numpy as np

from .definition import StatDefinition
from .parameters import Parameter, Signature


def _wanted(parameter: Parameter, has_family: bool) -> bool:
    """A default that the function can run on counts as the user's choice, as it was before these were given."""
    if parameter.name == "fit":
        return has_family or parameter.required
    unseeded = parameter.default is None or isinstance(parameter.default, np.random.Generator)
    return parameter.name == "rng" and (parameter.required or unseeded)


def split_signature(
    definition: StatDefinition, positional: int, keywords: Collection[str], has_family: bool
) -> tuple[Signature, tuple[str, ...]]:
    """The parameters that are the user's to bind, and the names of those that the engine supplies."""
    signature, function = definition.signature, definition.function
    if definition.builtin:
        return signature, ()
    bound = {*keywords, *(function.keywords if isinstance(function, functools.partial) else ())}
    open_ones = signature.parameters[positional:]
    supplied = tuple(each.name for each in open_ones if each.name not in bound and _wanted(each, has_family))
    kept = tuple(each for each in signature.parameters if each.name not in supplied)
    return Signature(kept, signature.open_ended), supplied
