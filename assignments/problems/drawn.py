"""Variants with random numbers."""

import hashlib
from random import Random

from assignments.problems import quiz
from assignments.problems.draws import drawn_values
from assignments.problems.fairness import flaw
from assignments.problems.problem import Problem
from assignments.problems.variant import Variant
from calculators.core.refusal import Refusal

MAX_DRAWS = 200


def drawn_variant(problem: Problem, seed: str) -> Variant:
    """The first fair draw. One seed always gives one variant, whose label does not give the seed away."""
    rng = Random(f"{problem.id}:{seed}")
    task, label = problem.task(), hashlib.sha256(seed.encode()).hexdigest()[:4].upper()
    if not problem.draw:
        return Variant(task=task, label=label, values=drawn_values(problem, rng), orders=quiz.shuffled(task.quiz, seed))
    for _ in range(MAX_DRAWS):
        variant = Variant(task=task, label=label, values=drawn_values(problem, rng))
        if not flaw(variant):
            return variant
    raise Refusal("No usable numbers could be drawn for this problem.")
