"""What the power envelope costs beside `compare`: python benchmarks/envelope.py

The study is that of the 18 standard alternatives to normality, at n = 20 and 50 with M = 10,000, on one core.
"""

import time

import gofpower as gp


def seconds(envelope, M=10_000):
    start = time.process_time()
    gp.compare("shapiro_wilk", n=[20, 50], M=M, envelope=envelope, seed=1, n_jobs=1)
    return time.process_time() - start


if __name__ == "__main__":
    seconds(True, 100)  # compiles
    before, both, after = seconds(False), seconds(True), seconds(False)
    plain = min(before, after)
    print(f"compare: {plain:.1f} s. With the envelope: {both:.1f} s, which is {both / plain:.1f} times as long.")
