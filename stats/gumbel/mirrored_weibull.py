"""The tests of the Weibull family, applied to -x."""

from collections.abc import Callable

from gofpower.catalog import Block, Invariance, Sorted, register_stat
from gofpower.catalog.definition import STATS, F
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector

from ..weibull.krit import Nodes, krit, weibull_krit
from ..weibull.lockhart_oreilly_stephens import lockhart_oreilly_stephens, weibull_lockhart_oreilly_stephens
from ..weibull.mann_scheuer_fertig import mann_scheuer_fertig, weibull_mann_scheuer_fertig
from ..weibull.ozturk_korukoglu import ozturk_korukoglu, weibull_ozturk_korukoglu
from ..weibull.smith_bain import smith_bain, weibull_smith_bain
from ..weibull.tiku_singh import tiku_singh, weibull_tiku_singh
from .likelihood import maximum_fit


def _register_mirror(weibull_test: Callable[..., Vector]) -> Callable[[F], F]:
    original = STATS.builtin(weibull_test.__name__)
    return register_stat(
        null="fitted(gumbel)",
        invariance=Invariance.LOCATION_SCALE,
        **{trait: getattr(original, trait) for trait in ("label", "alter", "min_n", "tie_sensitive", "confirmed_by")},
    )


def _mirrored(block: Block) -> Block:
    return Block(Sorted(-block.sorted[::-1]))


@_register_mirror(weibull_tiku_singh)
def gumbel_tiku_singh(block: Block) -> Vector:
    """Tiku and Singh's test on the normalised spacings.

        T = 2 (Z_1 + ... + Z_(n-2))/(n - 2)

    It is `weibull_tiku_singh` with -x in place of ln x.

    Reference: Tiku and Singh (1981), Communications in Statistics - Theory and Methods 10, 907-918.
    """
    return tiku_singh(block[_mirrored])


@_register_mirror(weibull_lockhart_oreilly_stephens)
def gumbel_lockhart_oreilly_stephens(block: Block) -> Vector:
    """Anderson-Darling distance of the normalised spacings from uniformity.

        A² = -k - (1/k) Σ [(2i - 1) ln Z_i + (2k + 1 - 2i) ln(1 - Z_i)],  i = 1, ..., k = n - 2

    It is `weibull_lockhart_oreilly_stephens` with -x in place of ln x.

    Reference: Lockhart, O'Reilly and Stephens (1986), Naval Research Logistics Quarterly 33, 413-421.
    """
    return lockhart_oreilly_stephens(block[_mirrored])


@_register_mirror(weibull_mann_scheuer_fertig)
def gumbel_mann_scheuer_fertig(block: Block) -> Vector:
    """Mann, Scheuer and Fertig's share of the normalised spacings.

        T = 1 - Z_⌊n/2⌋

    It is `weibull_mann_scheuer_fertig` with -x in place of ln x.

    Reference: Mann, Scheuer and Fertig (1973), Communications in Statistics 2, 383-400.
    """
    return mann_scheuer_fertig(block[_mirrored])


@_register_mirror(weibull_ozturk_korukoglu)
def gumbel_ozturk_korukoglu(block: Block) -> Vector:
    """Öztürk and Korukoğlu's ratio of two linear estimates of the scale.

        R = 0.693147 (n - 1) Σ (0.6079 v_i - 0.2570 w_i) z_i / Σ (2i - n - 1) z_i
        T = (R - 1 - 0.13/√n + 1.18/n)/(0.49/√n - 0.36/n)

    It is `weibull_ozturk_korukoglu` with -x in place of ln x, and has its weights v and w.

    Reference: Öztürk and Korukoğlu (1988), Communications in Statistics - Simulation and Computation 17, 1375-1393.
    """
    return ozturk_korukoglu(block[_mirrored])


@_register_mirror(weibull_smith_bain)
def gumbel_smith_bain(block: Block) -> Vector:
    """Smith and Bain's test on the correlation of the probability plot.

        T = n (1 - r²),  r the correlation of z_i with ln(-ln(1 - i/(n + 1)))

    It is `weibull_smith_bain` with -x in place of ln x.

    Reference: Smith and Bain (1976), Communications in Statistics - Theory and Methods 5, 119-132.
    """
    return smith_bain(block[_mirrored])


@_register_mirror(weibull_krit)
def gumbel_krit(block: Block, a: float = -5, m: Nodes = 100) -> Vector:
    """Krit's distance between Laplace transforms.

        T = n Σ exp(at - exp(at)) (⟨exp(-ty)⟩ - Γ(1 - t))²,  t = -1/m, -2/m, ..., -1

    It is `weibull_krit` with -x in place of ln x.

    Reference: Krit (2014), Journal de la Société Française de Statistique.
    """
    slope, shift = block[maximum_fit]
    return krit(block[standardized], -slope, -shift, a, m)
