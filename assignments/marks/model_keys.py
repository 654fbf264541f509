"""Correcting the key of a formula, a diagram or cut sets, in an item and in the variants that students already hold."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from assignments.models import Item
from assignments.submissions.item_variants import SAMPLE_CODE, one_of_each_version, unissued_variant
from calculators.core.refusal import Refusal
from problems.keys import written_key
from problems.marking.grading import grade
from problems.marking.verdicts import Verdict
from problems.problem import Answer
from problems.variant import Variant

Keys = Mapping[str, str]  # an answer's id → its key


def answer_id(answer: Answer) -> str:
    """Versions of a problem share a key only where they ask the same, so one correction suits them all."""
    return hashlib.sha256(repr((answer.name, answer.kind, answer.key)).encode()).hexdigest()[:16]


def answers_of(item: Item) -> dict[str, Answer]:
    """The item's own, then any that only students with an earlier version were asked."""
    tasks = (item.problem, *(variant.task for variant in one_of_each_version(item.works.all())))
    return {answer_id(answer): answer for task in tasks for answer in task.keyed_models}


def check(item: Item, id_: str, key: str) -> None:
    """Raises Refusal unless the key can be marked with the numbers of every student who holds it."""
    held = {json.dumps(data): data for data in item.works.values_list("variant_data", flat=True)}
    for variant in (unissued_variant(item, SAMPLE_CODE), *map(Variant.from_json, held.values())):
        for answer in variant.task.keyed_models:
            if answer_id(answer) == id_:
                corrected = Variant.from_json(in_variant(variant, {id_: key}))
                [cell] = written_key(answer.model_copy(update={"key": key}), variant).cells
                if grade(corrected, {cell.id: str(cell.value)}).marks[cell.id].verdict is not Verdict.RIGHT:
                    raise Refusal("The key itself would not be marked right.")


def store(item: Item, keys: Keys) -> None:
    item.problem_data["answers"] = [_corrected(answer, keys) for answer in item.problem.answers]
    item.save(update_fields=["problem_data"])


def _corrected(answer: Answer, keys: Keys) -> dict[str, Any]:
    return answer.to_json() | ({"key": keys[answer_id(answer)]} if answer_id(answer) in keys else {})


def in_variant(variant: Variant, keys: Keys) -> dict[str, Any]:
    """The units that the student was offered stay on offer, or what they sent could no longer be read."""
    data = variant.to_json()
    for place, answer in enumerate(variant.task.answers):
        if answer_id(answer) in keys:
            [cell] = written_key(answer, variant).cells
            offered = {"units": list(cell.step.quantity.options)} if "units" in cell.kind.settings.model_fields else {}
            data["task"]["answers"][place] = _corrected(answer, keys) | offered
    return data
