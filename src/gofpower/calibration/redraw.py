"""Bootstrap samples, which both kinds of bootstrap draw."""

from ..catalog.block import Block
from ..catalog.fitted import FittedFamily, fitter
from ..engine.measure import Place
from ..numerics.streams import Streams


def redrawn(family: FittedFamily, block: Block, place: Place, number: int = 0) -> Block:
    """For each sample of a block, its bootstrap sample of this number, after the study's transform."""
    source, purpose = place.source, f"bootstrap {number}" if number else "bootstrap"
    draws = fitter(family).redraw(block, Streams(source.key(purpose), place.first, block.replicates))
    return source.block(draws, source.key(f"{purpose} shuffle"), place.first)
