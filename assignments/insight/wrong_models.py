"""The wrong formulas, diagrams and cut sets that several students share, however each wrote them."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

from assignments.models import Item, Submission, Work
from calculators.core.refusal import Refusal
from calculators.wording import Prose
from problems.keys import keys
from problems.marking.questions import Question
from problems.marking.tolerance import Tolerance
from problems.marking.verdicts import Verdict

GROUPS_SHOWN = 5  # for each answer


@dataclass
class SharedModel:
    example: Prose
    reason: str
    is_known: bool  # the problem's author has foreseen it, so it is one mistake in any variant
    works: dict[int, Work] = field(default_factory=dict)


def wrong_models_of(item: Item) -> list[tuple[Question, list[SharedModel]]]:
    """A student counts once in each group that any of their attempts belongs to. The largest groups come first."""
    works = {work.pk: work for work in item.works.filter(student__is_removed=False).select_related("student")}
    asked: dict[str, Question] = {}
    groups: dict[str, dict[Hashable, SharedModel]] = defaultdict(dict)
    imperfect = Submission.objects.filter(work__item=item, score__lt=1).order_by("pk")
    sent = imperfect.values_list("work", "typed", "verdicts", "slips")
    for work_id, typed, verdicts, slips in (each for each in sent if each[0] in works):
        work = works[work_id]
        for question in (each for each in work.questions if each.kind.is_model):
            for cell_id in (cell.id for cell in question.cells):
                if verdicts.get(cell_id) not in (Verdict.WRONG, Verdict.PARTLY):
                    continue
                try:
                    value = question.kind.read(typed[cell_id], question.quantity).value
                    meaning = slips.get(cell_id) or question.kind.meaning(value, question.quantity)
                except Refusal:
                    continue  # collected by the timer, or too tangled to compare with the others
                asked.setdefault(question.name, question)
                if meaning not in groups[question.name]:
                    example = question.kind.show(value, question.quantity)
                    reason = _reason(work, cell_id, typed[cell_id], slips.get(cell_id))
                    groups[question.name][meaning] = SharedModel(example, reason, cell_id in slips)
                groups[question.name][meaning].works[work_id] = work
    return [(question, shown) for name, question in asked.items() if (shown := _telling(groups[name]))]


def _telling(groups: dict[Hashable, SharedModel]) -> list[SharedModel]:
    shared = (each for each in groups.values() if each.is_known or len(each.works) > 1)
    return sorted(shared, key=lambda each: -len(each.works))[:GROUPS_SHOWN]


def _reason(work: Work, cell_id: str, typed: str, slip: str | None) -> str:
    [cell] = (cell for key in keys(work.variant) for cell in key.cells if cell.id == cell_id)
    if known := next((each for each in cell.step.mistakes if each.code == slip), None):
        return str(known.message)
    reading = cell.kind.read(typed, cell.step.quantity)
    return cell.kind.mark(reading, cell.value, cell, Tolerance.of(cell, cell.answer, work.item.rules)).message
