"""Marking again under other rules, once the teacher has seen whose marks would move."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from hashlib import sha256
from typing import Any

from accounts.models import User
from assignments import audit
from assignments.locks import read_again
from assignments.marks import model_keys, quiz_keys
from assignments.marks.mark_changes import Plan, change_marks
from assignments.models import Assignment, Item, Submission, Work
from assignments.submissions.item_variants import SAMPLE_CODE, one_of_each_version, unissued_variant
from problems.marking.grading import grade
from problems.marking.questions import questions_of_all
from problems.marking.rules import Rules
from problems.marking.verdicts import Verdict
from problems.variant import Variant

ROWS_AT_ONCE = 200


def change_tolerances(item: Item, tolerances: Mapping[str, float], actor: User, confirmed: str) -> Plan:
    """Only those that differ from the item's are set, so one that a colleague has just changed stays."""
    untouched = {name for name in {*item.tolerances, *tolerances} if item.tolerances.get(name) == tolerances.get(name)}
    removed = item.tolerances.keys() - tolerances.keys()
    marker = Marker()
    marker.foresee(item, replace(item.rules, tolerances=tolerances))

    def change() -> None:
        read_again(item)
        before = item.tolerances
        item.tolerances = {name: share for name, share in before.items() if name not in removed}
        item.tolerances |= {name: share for name, share in tolerances.items() if name not in untouched}
        item.save(update_fields=["tolerances"])
        if item.tolerances != before:
            old, new = _named(item, before), _named(item, item.tolerances)
            audit.record_for_item(audit.Action.REGRADED, actor, item, None, old, new)
        marker.mark_again(item)

    return change_marks(item.assignment, change, actor, confirmed, is_regrade=True, subject=audit.subject_of(item))


def foresee_credit(edited: Assignment) -> "Marker":
    """For `change_credit`, from an edit that is not saved yet."""
    marker = Marker(only_carried=True)
    for item in edited.items.all():
        marker.foresee(item, item.rules)
    return marker


def change_credit(
    edited: Assignment, save: Callable[[], object], actor: User, confirmed: str, marker: "Marker | None" = None
) -> Plan:
    """`save` stores the whole edit, so the moves are also those of its other changes, such as points."""

    def change() -> None:
        save()
        for item in edited.items.all():
            (marker or Marker(only_carried=True)).mark_again(item)

    return change_marks(edited, change, actor, confirmed, is_regrade=True)


def change_key(item: Item, keys: quiz_keys.Keys, actor: User, confirmed: str) -> Plan:
    """Issued variants keep their questions and their order."""
    assignment, group = item.assignment, item.assignment.group
    marker = Marker(correct=partial(quiz_keys.in_variant, keys=keys))
    marker.foresee(item, item.rules)

    def change() -> None:
        read_again(item)
        for question in quiz_keys.questions_of(item):
            if (corrected := quiz_keys.corrected(question, keys)) != question:
                before, after = {"key": quiz_keys.key_text(question)}, {"key": quiz_keys.key_text(corrected)}
                action, subject = audit.Action.KEY_CORRECTED, f"{audit.subject_of(item)}: {question.text}"
                audit.record(action, actor, group, assignment=assignment, subject=subject, before=before, after=after)
        quiz_keys.store(item, keys)
        marker.mark_again(item)

    return change_marks(assignment, change, actor, confirmed, is_regrade=True, subject=audit.subject_of(item))


def change_model_keys(item: Item, keys: model_keys.Keys, actor: User, confirmed: str) -> Plan:
    assignment, group = item.assignment, item.assignment.group
    marker = Marker(correct=partial(model_keys.in_variant, keys=keys))
    marker.foresee(item, item.rules)

    def change() -> None:
        read_again(item)
        for id_, answer in model_keys.answers_of(item).items():
            if id_ in keys:
                before, after = {"key": answer.key}, {"key": keys[id_]}
                action, subject = audit.Action.KEY_CORRECTED, f"{audit.subject_of(item)}: {answer.label or answer.name}"
                audit.record(action, actor, group, assignment=assignment, subject=subject, before=before, after=after)
        model_keys.store(item, keys)
        marker.mark_again(item)

    return change_marks(assignment, change, actor, confirmed, is_regrade=True, subject=audit.subject_of(item))


class Marker:
    """Corrects each variant once, and grades each submission once under given rules."""

    def __init__(self, correct: Callable[[Variant], dict[str, Any]] | None = None, only_carried: bool = False) -> None:
        self.correct, self.only_carried = correct, only_carried
        self.corrected: dict[bytes, dict[str, Any]] = {}
        self.known: dict[tuple[int, bytes, str], tuple[float, dict[str, str], dict[str, str]]] = {}

    def foresee(self, item: Item, rules: Rules) -> None:
        """Does the slow part ahead of the lock, which holds up the students' sends."""
        self._changes(item, rules)

    def mark_again(self, item: Item) -> None:
        works, submissions = self._changes(item, item.rules)
        Work.objects.bulk_update(works, ["variant_data"], batch_size=ROWS_AT_ONCE)
        alike = defaultdict(list)  # thousands of attempts come to a few sets of marks, and bulk_update is slow
        for each in submissions:
            alike[json.dumps([each.score, each.verdicts, each.slips])].append(each.pk)
        for marks, ids in alike.items():
            score, verdicts, slips = json.loads(marks)
            for start in range(0, len(ids), ROWS_AT_ONCE):
                rows = Submission.objects.filter(pk__in=ids[start : start + ROWS_AT_ONCE])
                rows.update(score=score, verdicts=verdicts, slips=slips)

    def _changes(self, item: Item, rules: Rules) -> tuple[list[Work], list[Submission]]:
        """The works whose variants are corrected and the submissions that are marked otherwise, both unsaved."""
        sent = defaultdict(list)
        for each in Submission.objects.filter(work__item=item):
            if not self.only_carried or Verdict.CARRIED in each.verdicts.values():
                sent[each.work_id].append(each)
        works, submissions = [], []
        for work in item.works.defer("draft").in_bulk(None if self.correct else list(sent)).values():
            issued = sha256(json.dumps(work.variant_data).encode()).digest()
            if self.correct:
                if issued not in self.corrected:
                    self.corrected[issued] = self.correct(work.variant)
                if work.variant_data != self.corrected[issued]:
                    work.variant_data = self.corrected[issued]
                    works.append(work)
            for each in sent[work.pk]:
                if (key := (each.pk, issued, _as_text(rules))) not in self.known:
                    marking = grade(work.variant, each.typed, rules)
                    self.known[key] = marking.score, marking.verdicts, marking.slips
                if (each.score, each.verdicts, each.slips) != self.known[key]:
                    each.score, each.verdicts, each.slips = self.known[key]
                    submissions.append(each)
        return works, submissions


def _as_text(rules: Rules) -> str:
    return repr((sorted(rules.tolerances.items()), rules.carried_credit))


def _named(item: Item, tolerances: Mapping[str, float]) -> dict[str, float]:
    """By the answers' labels, numbered because two may share one."""
    questions = questions_of_all([unissued_variant(item, SAMPLE_CODE), *one_of_each_version(item.works.all())])
    labels = {each.name: f"{number}. {each.label}" for number, each in enumerate(questions, 1)}
    return {audit.TOLERANCE + labels.get(name, name): share for name, share in tolerances.items()}
