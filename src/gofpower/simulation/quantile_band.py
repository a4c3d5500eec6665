"""A simultaneous band for the order statistics of a sample, by simulation."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..catalog.block import CONSTANT, Block
from ..catalog.definition import Invariance
from ..catalog.features import fit, standardized
from ..catalog.statistic import Statistic, evaluator
from ..engine.source import Source
from ..numerics.arrays import Matrix, Vector
from ..records.rows import QuantileBand

_MOST_POINTS = 500


def _ranks(n: int) -> NDArray[np.intp]:
    """All the ranks, or a choice that is dense in the tails."""
    if n <= _MOST_POINTS:
        return np.arange(n)
    lower = np.geomspace(1, n / 2, _MOST_POINTS // 2).astype(np.intp) - 1
    return np.union1d(lower, n - 1 - lower)


def _common_invariance(statistics: Sequence[Statistic]) -> Invariance:
    """What all the tests ignore, the plot ignores. A user's bare function declares nothing, and has no say."""
    claims = {evaluator(s).traits.invariance for s in statistics if evaluator(s).definition.registered}
    claims -= {Invariance.AFFINE, Invariance.LOCATION_SCALE}
    if not claims:
        return Invariance.LOCATION_SCALE
    return Invariance.SCALE if claims == {Invariance.SCALE} else Invariance.NONE


def _standard_form(block: Block, ranks: NDArray[np.intp], invariance: Invariance) -> tuple[Matrix, Vector, Vector]:
    """The order statistics at these ranks, with the location and the scale that were taken out of each sample."""
    unit, median, excess, sd, _ = block[fit]
    if invariance is Invariance.LOCATION_SCALE:
        return block[standardized][ranks], (median + excess) / unit, sd / unit
    scale = np.abs(block.sorted * unit).mean(axis=0) / unit if invariance is Invariance.SCALE else np.ones_like(unit)
    return block.sorted[ranks] / scale, np.zeros_like(unit), scale


def quantile_band(observed: Block, statistics: Sequence[Statistic], source: Source, M: int) -> QuantileBand:
    """Pointwise 95% limits, all stretched from the median by one factor until they hold 95% of whole samples."""
    ranks, invariance, parts = _ranks(observed.n), _common_invariance(statistics), []
    harmless = [0, CONSTANT] if invariance is Invariance.NONE else [0]  # counts are often constant
    with np.errstate(all="ignore"):
        for block in source.blocks(0, min(max(M, 500), 2000)):
            usable = slice(None) if block.faults is None else np.isin(block.faults, harmless)
            parts.append(_standard_form(block, ranks, invariance)[0][:, usable])
        simulated = np.hstack(parts)
        if not simulated.size:
            raise ValueError(f"the samples of {source.law} are nearly all constant or infinite")
        low, centre, high = np.quantile(simulated, [0.025, 0.5, 0.975], axis=1, keepdims=True)
        least = 1e-9 * ((centre[-1] - centre[0]).item() or 1.0)  # a discrete law may leave a rank no room at all
        below, above = np.maximum(centre - low, least), np.maximum(high - centre, least)
        reach = np.fmax((centre - simulated) / below, (simulated - centre) / above).max(axis=0)
        stretch = np.quantile(reach, 0.95, method="higher")
        values, location, scale = _standard_form(observed, ranks, invariance)
        low, high = centre - stretch * below, centre + stretch * above
    return QuantileBand(values[:, 0], centre[:, 0], low[:, 0], high[:, 0], location.item(), scale.item())
