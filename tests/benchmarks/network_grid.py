"""The corners of a 6×6 grid, beside RePyability. Target: no slower."""

import sys

from numpy.testing import assert_allclose
from repyability.network import Network

from tests.benchmarks.timing import beats

SIDE = 6
LAST = SIDE * SIDE - 1
ENDS = [(n, n + step) for n in range(LAST) for step in (1, SIDE) if n + step <= LAST and (step > 1 or (n + 1) % SIDE)]


def rival(p):
    return float(Network({f"e{number}": (*ends, 1 - p) for number, ends in enumerate(ENDS)}, 0, LAST).sf())


if __name__ == "__main__":
    reached = beats(
        "6×6 grid",
        "network",
        [(900 + step) / 1000 for step in range(-15, 16)],
        given=lambda p: {"edges": [[*ends, p] for ends in ENDS], "terminals": [0, LAST]},
        rival=rival,
        check=lambda results, theirs: assert_allclose(results["P"], theirs, rtol=1e-12),
        target=1,
    )
    sys.exit(not reached)
