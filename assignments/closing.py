"""Edits that take effect on the group at once. A mistyped date looks the same, so the teacher confirms them."""

from dataclasses import dataclass

from assignments.models import Assignment, Stage
from assignments.terms import GroupTerms


@dataclass(frozen=True)
class Closing:
    passes_due_time: bool
    stops_answers: bool
    releases_solutions: bool
    token: str  # the dates and their effects: what the teacher agrees to


def closing_by(edited: Assignment) -> Closing | None:
    """What saving would end or release now, if anything."""
    stored = Assignment.objects.filter(pk=edited.pk, is_published=True).first()
    if stored is None:
        return None
    before = GroupTerms(stored).common
    after = GroupTerms(edited, before.now).common
    effects = (
        after.due_at < before.now <= before.due_at,
        after.closes_at < before.now <= before.closes_at,
        after.stage is Stage.SOLVED and before.stage is not Stage.SOLVED,
    )
    token = " ".join(map(str, (edited.due_at, edited.late_until, edited.solutions_at, *effects)))
    return Closing(*effects, token) if any(effects) else None
