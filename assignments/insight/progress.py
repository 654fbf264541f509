"""How a group is getting on, from the stored verdicts. The number of queries does not grow with the group."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, product
from typing import NamedTuple

from django.db.models import Q

from assignments.models import Assignment, Item, Student, Submission, Work
from assignments.models.roll import students_of
from assignments.submissions.clock import collect_expired
from assignments.terms.in_force import GroupTerms
from problems.keys import keys
from problems.marking import mistakes
from problems.marking.questions import Question, questions_of_all
from problems.marking.verdicts import Verdict

FRUITLESS_ATTEMPTS = 2  # in a row, after which a student is stuck
MISTAKES_SHOWN = 3


class Sent(NamedTuple):
    id: int
    score: float
    verdicts: dict[str, str]
    slips: dict[str, str]


class Stuck(NamedTuple):
    student: Student
    item: Item
    work_id: int
    attempts: int
    is_out_of_attempts: bool


@dataclass
class Tally:
    """One answer, counted in students. A list of values is right when all of them are."""

    students: int = 0
    right: int = 0  # in any attempt
    right_at_once: int = 0
    attempts_to_right: int = 0
    slips: Counter[str] = field(default_factory=Counter)
    asked_in: int = 0  # a submission that has this answer: versions of a problem may ask for different ones
    examples: dict[str, int] = field(default_factory=dict)  # slip code → a submission that has it

    @property
    def percent(self) -> int:
        return round(100 * self.right / self.students)

    @property
    def percent_at_once(self) -> int:
        return round(100 * self.right_at_once / self.students)

    @property
    def mean_attempts(self) -> float | None:
        return round(self.attempts_to_right / self.right, 1) if self.right else None


class AnswerSummary(NamedTuple):
    question: Question
    tally: Tally
    mistakes: list[tuple[str, int]]  # the sentence, and how many students met it


class ProblemSummary(NamedTuple):
    item: Item
    students: int
    solved: int
    attempts: int
    answers: list[AnswerSummary]

    @property
    def has_models(self) -> bool:
        return any(each.question.kind.is_model for each in self.answers)


class Progress(NamedTuple):
    students: int
    not_opened: list[Student]
    not_sent: list[Student]  # though they have opened a problem
    stuck: list[Stuck]
    problems: list[ProblemSummary]


def is_stalled(scores: Sequence[float]) -> bool:
    earlier, latest = scores[:-FRUITLESS_ATTEMPTS], scores[-FRUITLESS_ATTEMPTS:]
    return bool(earlier) and max(latest) <= max(earlier) < 1


def progress_of(assignment: Assignment, *, with_problems: bool = True) -> Progress:
    """Removed students and replaced variants are left out."""
    collect_expired(assignment)
    students = [student for student in students_of(assignment.group, with_accounts=False) if not student.is_removed]
    items, present = list(assignment.items.all()), {student.pk for student in students}
    # Rows of work are large and slow to read, so they are gone through once.
    rows = Work.objects.filter(item__in=items).annotate(is_opened=Q(opened_at__isnull=False))
    columns = ("pk", "student_id", "item_id", "override", "is_opened")
    works = [work for work in rows.values_list(*columns, named=True) if work.student_id in present]
    scores: dict[int, list[float]] = defaultdict(list)
    for work_id, score in Submission.objects.filter(work__item__in=items).values_list("work", "score"):
        scores[work_id].append(score)

    opened = {work.student_id for work in works if work.is_opened}
    active = {work.student_id for work in works if work.pk in scores or work.override is not None}
    uploads = [item for item in items if not item.problem.answers]
    active.update(Work.objects.filter(item__in=uploads, attachments__isnull=False).values_list("student", flat=True))
    unsolved = {
        (work.student_id, work.item_id): (work.pk, scores[work.pk])
        for work in works
        if work.pk in scores and work.override is None and max(scores[work.pk]) < 1
    }
    return Progress(
        students=len(students),
        not_opened=[student for student in students if student.pk not in opened and student.pk not in active],
        not_sent=[student for student in students if student.pk in opened and student.pk not in active],
        stuck=list(_stuck(GroupTerms(assignment), product(students, items), unsolved)),
        problems=_summaries(_histories(items, {work.pk for work in works})) if with_problems else [],
    )


def _stuck(
    terms: GroupTerms,
    in_order: Iterable[tuple[Student, Item]],
    unsolved: Mapping[tuple[int, int], tuple[int, list[float]]],
) -> Iterator[Stuck]:
    """`unsolved` holds a work's id and scores, by student id and item id."""
    for student, item in in_order:
        work_id, scores = unsolved.get((student.pk, item.pk), (0, []))
        # With one attempt, or with no verdicts to go by, running out is no sign of being stuck.
        if len(scores) > 1:
            limit = terms.of(student.pk).attempt_limit
            is_out = limit is not None and len(scores) >= limit
            if is_stalled(scores) or (is_out and not item.assignment.is_feedback_deferred):
                yield Stuck(student, item, work_id, len(scores), is_out)


def _histories(items: list[Item], work_ids: set[int]) -> dict[Item, list[list[Sent]]]:
    found: dict[int, dict[int, list[Sent]]] = defaultdict(lambda: defaultdict(list))  # by item, then work
    columns = ("work__item", "work", "pk", "score", "verdicts", "slips")
    for item_id, work_id, *sent in Submission.objects.filter(work__item__in=items).values_list(*columns):
        if work_id in work_ids:
            found[item_id][work_id].append(Sent(*sent))
    return {item: list(found[item.pk].values()) for item in items}


def _summaries(histories: dict[Item, list[list[Sent]]]) -> list[ProblemSummary]:
    tallies = {item: _tallies(each) for item, each in histories.items()}
    wanted = {tally.asked_in for by_answer in tallies.values() for tally in by_answer.values()} | {
        tally.examples[code]
        for by_answer in tallies.values()
        for tally in by_answer.values()
        for code, _ in tally.slips.most_common(MISTAKES_SHOWN)
    }
    examples = {each.pk: each for each in Submission.objects.filter(pk__in=wanted).select_related("work")}
    summaries = []
    for item, each in histories.items():
        askers = sorted({tally.asked_in for tally in tallies[item].values()})
        asked = questions_of_all((examples[pk].work.variant for pk in askers), item.rules)
        answers = [
            AnswerSummary(question, tally, _mistakes(question.name, tally, examples))
            for question in asked
            if (tally := tallies[item].get(question.name)) and not question.kind.is_marked_by_teacher
        ]
        solved = sum(any(sent.score == 1 for sent in history) for history in each)
        summaries.append(ProblemSummary(item, len(each), solved, sum(map(len, each)), answers))
    return summaries


def _tallies(histories: list[list[Sent]]) -> dict[str, Tally]:
    tallies: dict[str, Tally] = defaultdict(Tally)
    for history in histories:
        missed = [{_answer(cell) for cell, got in sent.verdicts.items() if got != Verdict.RIGHT} for sent in history]
        for name in set(map(_answer, history[0].verdicts)):
            tally = tallies[name]
            tally.students += 1
            tally.asked_in = tally.asked_in or history[0].id
            if number := next((number for number, names in enumerate(missed, 1) if name not in names), 0):
                tally.right += 1
                tally.right_at_once += number == 1
                tally.attempts_to_right += number
        slips = {(_answer(cell), code): sent.id for sent in history for cell, code in sent.slips.items()}
        for (name, code), submission_id in slips.items():
            tallies[name].slips[code] += 1
            tallies[name].examples.setdefault(code, submission_id)
    return tallies


def _mistakes(name: str, tally: Tally, examples: dict[int, Submission]) -> list[tuple[str, int]]:
    """Only a mistake's code is stored, so its sentence is found on the sheet of a student who made it."""
    found = []
    for code, count in tally.slips.most_common(MISTAKES_SHOWN):
        steps = (
            cell.step
            for key in keys(examples[tally.examples[code]].work.variant)
            if key.answer.name == name
            for cell in key.cells
        )
        known = chain(mistakes.GENERAL, (slip for step in steps for slip in step.mistakes))
        if slip := next((slip for slip in known if slip.code == code), None):
            found.append((str(slip.message), count))
    return found


def _answer(cell_id: str) -> str:
    return cell_id.partition(".")[0]
