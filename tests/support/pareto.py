"""An author's test of the Pareto law, with its moment estimate, and their family."""

import numpy as np

import gofpower as gp


def moment_estimate(x):
    return x.mean() / (x.mean() - 1)


def draw(rng, size, shape):
    return rng.random(size) ** (-1 / shape)


def cdf(x, shape):
    return 1 - x**-shape


def anderson_darling(x, fit):
    log_v, weights = -fit * np.log(np.sort(x)), 2 * np.arange(x.size) + 1
    return -x.size - np.mean(weights * (np.log(-np.expm1(log_v)) + log_v[::-1]))


FAMILY = gp.fitted(fit=moment_estimate, draw=draw, cdf=cdf, name="Pareto")
TEST = gp.stat(anderson_darling, alter="greater")
