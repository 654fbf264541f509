"""Whole `calc` requests for `system` against RePyability: 200 times and the MTTF. Target: 5 times as fast.

Needs requirements-benchmarks.txt. RePyability builds its model and gives P and the MTTF. A request also reads the
notation, gives Q, f and the hazard, and writes JSON.
"""

import sys
from itertools import pairwise

import numpy as np
from repyability import NonRepairableRBD, RepeatedNode, StandbyModel
from surpyval import Weibull

from tests.benchmarks.timing import beats

TARGET = 5
CASES, TIMES, GROUPS, UNITS = 201, 200, 20, 3


def draw(rng, laws, horizon):
    """Shapes and scales that all differ, and times over which P falls to near zero."""
    drawn = [(round(rng.uniform(1.5, 2.5), 3), round(rng.uniform(800, 1200), 1)) for _ in range(laws)]
    return drawn, np.linspace(0, horizon * rng.uniform(0.9, 1.1), TIMES).tolist()


def units(shape, scale):
    return f"{UNITS}*weibull(shape={shape}, scale={scale})"


def cold_input(case):
    (law,), times = case
    return {"system": f"standby({units(*law)})", "t": times}


def cold_rival(case):
    ((shape, scale),), times = case
    model = StandbyModel([Weibull.from_params([scale, shape])] * UNITS)
    return model.sf(np.array(times)), model.mean()


def groups_input(case):
    laws, times = case
    return {"system": f"series({', '.join(f'parallel({units(*law)})' for law in laws)})", "t": times}


def groups_rival(case):
    """A node for each group is over twice as fast as a node for each unit."""
    laws, times = case
    groups = [RepeatedNode(Weibull.from_params([scale, shape]), UNITS, "parallel") for shape, scale in laws]
    diagram = NonRepairableRBD(list(pairwise(["in", *range(GROUPS), "out"])), dict(enumerate(groups)))
    return diagram.sf(np.array(times)), diagram.mean()


def check(results, theirs):
    """To the accuracy of RePyability's grid."""
    reliability, mttf = theirs
    np.testing.assert_allclose(results["P"], reliability, rtol=0, atol=1e-5)
    np.testing.assert_allclose(results["mttf"], mttf, rtol=1e-5)


def main():
    rng, met = np.random.default_rng(1), []
    for title, laws, horizon, given, rival in (
        ("3 cold Weibull units", 1, 6000, cold_input, cold_rival),
        ("20 groups of 3 Weibull units", GROUPS, 1200, groups_input, groups_rival),
    ):
        cases = [draw(rng, laws, horizon) for _ in range(CASES)]
        met.append(beats(title, "system", cases, given=given, rival=rival, check=check, target=TARGET))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
