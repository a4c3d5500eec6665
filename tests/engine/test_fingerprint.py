"""A hash of a user's code changes with anything that the code reads."""

import functools
import types

import numpy as np
from scipy import stats

import gofpower as gp
from gofpower.engine.fingerprint import fingerprint

USER_CODE = """
import functools, numba, numpy as np
from scipy import stats
WEIGHTS = np.array([1.0, 2.0])
class Scale:
    def __init__(self): self.by = 3
    def __call__(self, x): return x * self.by + 4
scale = Scale()
@numba.njit
def compiled(x): return x + 5
@functools.cache
def remembered(): return 6
def make(shift):
    def f(x, power=7):
        return compiled(scale(x[:2] @ WEIGHTS)) ** power + shift + remembered() + helpers.offset() + law.mean()
    return f
law = stats.norm(0.25)
f = make(8)
"""


def user_fingerprint(code, offset="9"):
    helpers = types.ModuleType("helpers")
    exec(f"def offset(): return {offset}", vars(helpers))
    namespace = {"__name__": "__main__", "helpers": helpers}
    exec(code, namespace)
    return fingerprint(gp.stat(namespace["f"], alter=2))


def test_any_change_to_what_a_function_reads_is_noticed():
    original = user_fingerprint(USER_CODE)
    np.random.random()  # SciPy's laws hold this generator
    assert user_fingerprint("\n# moved down\n" + USER_CODE) == original != user_fingerprint(USER_CODE, "10")
    for constant in ("2.0", "= 3", "+ 4", "+ 5", "return 6", "=7", "(8", "0.25"):
        assert user_fingerprint(USER_CODE.replace(constant, constant + "1")) != original, constant
    laws = [stats.t(3), stats.t(4), *(stats.rv_histogram(([1, k], [0, 1, 2]), density=True)() for k in (1, 2))]
    laws += [functools.partial(lambda rng, size, a: rng.gamma(a, size=size), a=a) for a in (1, 2)]
    assert len({fingerprint(gp.law(law)) for law in laws}) == len(laws)
