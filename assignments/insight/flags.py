"""The submissions to one problem that fit a classmate's key. A few queries, and each variant is solved once."""

import json
from collections import defaultdict
from dataclasses import dataclass

from assignments.insight.lookalikes import LEAST_TELLING, Answers, KeyIndex, Likeness, NumericKey, unexplained
from assignments.models import Item, Submission, Work
from assignments.submissions.clock import collect_expired

Numbers = str


@dataclass(frozen=True)
class Flag:
    work: Work
    attempt: int
    likeness: Likeness
    holders: list[Work]  # everyone whose variant fits equally well


def flags_of(item: Item) -> list[Flag]:
    """At most one for each student: the earliest such attempt."""
    if not item.problem.kind.has_givens:
        return []
    collect_expired(item.assignment)
    sent = Submission.objects.filter(work__item=item, work__replaced_at=None, score__lt=1)
    suspects = [(each, cells) for each in sent if len(cells := unexplained(each.verdicts, each.slips)) >= LEAST_TELLING]
    if not suspects:
        return []
    works = {work.pk: work for work in Work.with_replaced.filter(item=item).select_related("student")}
    holders: dict[Numbers, list[Work]] = defaultdict(list)
    for work in works.values():
        holders[_numbers(work)].append(work)
    keys = {numbers: NumericKey(alike[0].variant) for numbers, alike in holders.items()}
    index = KeyIndex(keys)

    flags: dict[int, Flag] = {}
    for submission, cells in suspects:
        work = works[submission.work_id]
        if work.pk in flags:
            continue
        answers = Answers(keys[_numbers(work)], submission.typed, cells)
        fits = {numbers: likeness for numbers in index.near(answers) if (likeness := answers.likeness(keys[numbers]))}
        # Answers to a variant that the student held before it was replaced are their own work.
        if fits and all(each.student_id != work.student_id for numbers in fits for each in holders[numbers]):
            best = max(fits.values())
            others = [each for numbers, likeness in fits.items() if likeness == best for each in holders[numbers]]
            flags[work.pk] = Flag(work, submission.number, best, others)
    return sorted(flags.values(), key=lambda flag: flag.work.student.name)


def _numbers(work: Work) -> Numbers:
    """With the task, since two versions of a problem make different keys of the same numbers."""
    return json.dumps([work.variant_data["task"], work.variant_data.get("values", {})], sort_keys=True)
