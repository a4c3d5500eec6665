"""What a law made from laws costs beside its parts: python benchmarks/composed_laws.py

The cost is the processor time to draw a block and sort it, and in the last column that of a whole study of one cheap
test at n = 50. The cost of the parts is their sum.
"""

import time

import numpy as np

import gofpower as gp
from gofpower.catalog import Sorted
from gofpower.catalog.law import sampler
from gofpower.engine.source import block_width
from gofpower.numerics.sorting import sort_columns
from gofpower.numerics.streams import Streams, stream_key

LAWS = [
    "1 + 2 * gamma(2)",
    "-gumbel",
    "-log(gamma(2))",
    "rounded(normal, 0.1)",
    "mixture([normal, normal(0, 3)], [0.9, 0.1])",
    "mixture([normal, cauchy], [0.9, 0.1])",
    "mixture([laplace, logistic])",
    "mixture([poisson(2), poisson(5)])",
    "truncate(normal, -1, 2)",
    "truncate(normal, 10, inf)",
    "truncate(normal, 100, inf)",
    "truncate(exponential, 1, 3)",
    "truncate(gamma(2.7), 1, 3)",
    "truncate(poisson(3), 1)",
    "truncate(poisson(30), 100)",
]
SIZES = (20, 50, 200)
KEY = stream_key(1, "composed laws")


def plain_parts(law):
    return [plain for part in law.parts for plain in plain_parts(part)] or [law]


def nanoseconds(law, n, blocks=10):
    start = time.process_time()
    for _ in range(blocks):
        draws = law.draw(Streams(KEY, 0, block_width(n)), n)
        if not isinstance(draws, Sorted):
            sort_columns(draws)
    return 1e9 * (time.process_time() - start) / (blocks * n * block_width(n))


def cost(law, n):
    """Nanoseconds a value, and the ratio to the parts, from the best of several rounds taken in turn."""
    whole, *parts = np.min([[nanoseconds(each, n) for each in (law, *plain_parts(law))] for _ in range(15)], axis=0)
    return f"{whole:.1f} ns, {whole / sum(parts):.2f}"


def study_seconds(law):
    start = time.process_time()
    gp.powcomp_fast(gp.Law(law), "shapiro_wilk", n=50, M=50_000, method="direct", seed=1, n_jobs=1)
    return time.process_time() - start


def study_cost(law):
    whole, *parts = np.min([[study_seconds(each) for each in (law, *plain_parts(law))] for _ in range(5)], axis=0)
    return f"{whole / sum(parts):.2f}"


if __name__ == "__main__":
    headings = ["Law", *(f"n = {n}" for n in SIZES), "Study"]
    print(f"| {' | '.join(headings)} |\n{'| --- ' * len(headings)}|")
    for text in LAWS:
        found = sampler(gp.law(text))
        print(f"| `{text}` | {' | '.join(cost(found, n) for n in SIZES)} | {study_cost(found)} |")
