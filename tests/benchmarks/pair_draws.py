"""The share of the DN pair's time that goes to the generator's own draws. Target: 60%."""

import sys
import time

from calculators.core.laws import DN
from calculators.core.simulation.experiment import run_here
from calculators.core.simulation.pair_cycle import PairLaws
from calculators.core.simulation.pair_plain import PlainPair

TARGET = 0.6
UNIT = DN(1000, 1)
CASES = [(24, None, 1000), (72, 50000, 200_000), (144, 5000, 1_000_000)]


class TimedGenerator:
    seconds = 0.0

    def __init__(self, generator):
        self.generator = generator

    def wald(self, *arguments):
        start = time.process_time()
        draws = self.generator.wald(*arguments)
        TimedGenerator.seconds += time.process_time() - start
        return draws


class TimedPair(PlainPair):
    def generator(self, chunk):
        return TimedGenerator(super().generator(chunk))


def share_of_draws(repair, device, histories):
    TimedGenerator.seconds, start = 0.0, time.process_time()
    run_here(TimedPair(PairLaws(UNIT, UNIT, DN(repair, 0.75), device and DN(device, 1)), seed=1, histories=histories))
    return TimedGenerator.seconds / (time.process_time() - start)


if __name__ == "__main__":
    shares = [share_of_draws(*case) for case in CASES]
    for (repair, device, _), share in zip(CASES, shares, strict=True):
        print(f"repair {repair} h, device {device or 'perfect'}: {share:.0%} in draws (target {TARGET:.0%})")
    sys.exit(min(shares) < TARGET)
