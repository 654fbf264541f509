"""For the tests that go through every calculator, and have no time for whole simulations."""

from calculators.core.simulation.experiment import Outcome
from calculators.declaration import NeedsSimulation


def first_chunks(experiment):
    """Stops at the first estimate. Pass it to `Calculator.run`."""
    outcome = Outcome()
    while not outcome.course and not outcome.is_complete(experiment):
        outcome.add(experiment, experiment.run(outcome.chunks))
    return outcome


def is_simulated(calculator, raw):
    if calculator.simulation is None:
        return False
    try:
        calculator.run(raw)
    except NeedsSimulation:
        return True
    return False
