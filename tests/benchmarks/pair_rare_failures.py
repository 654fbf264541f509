"""Plain histories against the regenerative estimator, each to ±1%: repair 24 h, a perfect device. Target: 100 times."""

import sys
import time

from calculators.core.laws import DN
from calculators.core.simulation.experiment import run_here
from calculators.core.simulation.pair import Estimator, pair_experiment

TARGET = 100
UNIT = DN(1000, 1)


def seconds_to_one_percent(estimator):
    start = time.process_time()
    experiment = pair_experiment(UNIT, UNIT, DN(24, 0.75), seed=1, precision=0.01, estimator=estimator)
    outcome = run_here(experiment)
    seconds = time.process_time() - start
    assert experiment.is_enough(outcome.tally)
    histories, mttf, low, high = outcome.course[-1]
    print(f"{estimator}: {mttf:.0f} h ({low:.0f} to {high:.0f}) from {histories} in {seconds:.3f} s")
    return seconds


if __name__ == "__main__":
    regenerative = seconds_to_one_percent(Estimator.REGENERATIVE)  # first, so that it pays for the forecast
    ratio = seconds_to_one_percent(Estimator.PLAIN) / regenerative
    print(f"{ratio:.0f} times as fast (target {TARGET})")
    sys.exit(ratio < TARGET)
