"""A Weibull fit of 1000 censored lives, beside SurPyval. Ours gives the bounds too."""

import sys

import numpy as np
import surpyval

from tests.benchmarks.timing import beats

TARGET = 5
LIVES = 1000


def case(seed):
    rng = np.random.default_rng(seed)
    lives, ends = 1000 * rng.weibull(1.8, LIVES), rng.uniform(300, 2500, LIVES)
    return np.minimum(lives, ends), (lives > ends).astype(int)


def given(case):
    times, censored = case
    return {"law": "weibull", "failures": times[censored == 0].tolist(), "censored": times[censored == 1].tolist()}


def rival(case):
    times, censored = case
    return surpyval.Weibull.fit(x=times, c=censored).params


def check(results, theirs):
    np.testing.assert_allclose([results["scale"], results["shape"]], theirs, rtol=1e-4)


def main():
    title = f"Weibull fit of {LIVES} censored lives"
    return int(not beats(title, "fit", map(case, range(31)), given=given, rival=rival, check=check, target=TARGET))


if __name__ == "__main__":
    sys.exit(main())
