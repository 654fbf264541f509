"""Whole-group documents as a kind of job: a chunk for every few students, and then one document for them all."""

import math
from collections.abc import Iterator
from enum import StrEnum
from itertools import chain

from django.utils.translation import gettext as _

from assignments.documents import books, copies, marks
from assignments.models import Assignment, Group, Student
from assignments.models.roll import students_of
from assignments.submissions.item_variants import is_drawn
from calculators.core.refusal import Refusal
from calculators.render import paper
from calculators.render.paper.document import Document
from calculators.wording import explain
from jobs import lifecycle
from jobs.kinds import Declined, File, FileJob, Spec, register
from jobs.models import Run
from jobs.owners import Owner
from problems.codes import ALL_CODES

PRINTING = "group-document"
SECONDS_A_CHUNK = 1.0
COPIES_A_CHUNK = 10
COPIES_A_CHUNK_BEFORE = 5  # in a run that an earlier release began
MARK_SHEET = "marks"


class Book(StrEnum):
    SHEETS = "sheets"
    ANSWERS = "answers"
    ANSWERS_BY_CODE = "answers-by-code"


def has_variants_by_code(assignment: Assignment) -> bool:
    return not any(map(is_drawn, assignment.items.all()))


def start_book(assignment: Assignment, book: Book, kind: str, owner: Owner) -> Run:
    """Raises Declined."""
    group = assignment.group
    students = [student.pk for student in _present(group)]
    if book is Book.ANSWERS_BY_CODE:
        if not has_variants_by_code(assignment):
            raise Declined(_("Drawn variants depend on the whole code, so their keys are listed by student only."))
    elif not students:
        raise Declined(_("This group has no students yet."))
    if book is Book.SHEETS and not assignment.is_published:
        raise Declined(_("Publish the assignment before you print its sheets. Students see no problem until it opens."))
    name = _("Variant sheets") if book is Book.SHEETS else _("Answer book")
    spec = {"document": book.value, "assignment": assignment.pk, "students": students, "step": COPIES_A_CHUNK}
    return _start(group, f"{name}: {assignment.title}", kind, spec, owner)


def start_mark_sheet(group: Group, kind: str, owner: Owner) -> Run:
    """Raises Declined."""
    spec = {"document": MARK_SHEET, "marks": marks.marks_now(group).to_json()}
    return _start(group, _("Mark sheet") + f": {group.name}", kind, spec, owner)


def _present(group: Group) -> list[Student]:
    return [student for student in students_of(group, with_accounts=False) if not student.is_removed]


def _start(group: Group, title: str, kind: str, spec: Spec, owner: Owner) -> Run:
    return lifecycle.start(PRINTING, spec | {"group": group.pk, "title": title, "format": kind}, owner)


class _DocumentJob(FileJob):
    def __init__(self, spec: Spec, chunks: int) -> None:
        self.spec, self.chunks, self.seconds = spec, chunks, SECONDS_A_CHUNK * chunks

    def file(self, document: Document) -> File:
        kind, stem = self.spec["format"], self.spec["title"].replace(": ", " - ", 1)
        try:
            return File(f"{stem}.{kind}", paper.CONTENT_TYPES[kind], paper.render_apart(document, kind))
        except Refusal as refusal:
            raise Declined(explain(refusal)) from refusal


class MarkSheetJob(_DocumentJob):
    def run(self, number: int) -> bytes:
        return b""  # the marks were read when the job was asked for

    def assemble(self, parts: list[bytes]) -> File:
        printed = marks.PrintedMarks.from_json(self.spec["marks"])
        return self.file(marks.mark_sheet_document(self.spec["title"], printed))


class BookJob(_DocumentJob):
    def run(self, number: int) -> bytes:
        step = _step(self.spec)
        try:
            made = list(self._copies(slice(number * step, (number + 1) * step)))
            for variant in chain.from_iterable(copy.variants for copy in made):
                variant.solutions()  # the slow part, which the document then finds cached
        except Refusal as refusal:
            raise Declined(explain(refusal)) from refusal
        return b"\n".join(copy.model_dump_json().encode() for copy in made)

    def assemble(self, parts: list[bytes]) -> File:
        made = (books.Copy.model_validate_json(line) for part in parts for line in part.splitlines())
        if not any(parts):
            raise Declined(_("This group has no students yet."))
        assignment = self._assignment()
        write = books.variant_sheets if self.spec["document"] == Book.SHEETS else books.answer_book
        return self.file(write(assignment.title, assignment.group.name, made))

    def _copies(self, places: slice) -> Iterator[books.Copy]:
        """Leaves out students who have left the group meanwhile."""
        assignment, book = self._assignment(), self.spec["document"]
        items = list(assignment.items.all())
        if book == Book.ANSWERS_BY_CODE:
            return copies.of_codes(items, ALL_CODES[places], _present(assignment.group))
        present = Student.objects.filter(group=assignment.group, is_removed=False).select_related("user")
        wanted = self.spec["students"][places]
        students = list(filter(None, map(present.in_bulk(wanted).get, wanted)))
        if book == Book.SHEETS:
            # Paper cannot be corrected, so its variants are issued. Doing so twice is harmless, as a chunk must be.
            copies.issue_all(items, students)
        return copies.of_students(items, students)

    def _assignment(self) -> Assignment:
        assignment = Assignment.objects.select_related("group").filter(pk=self.spec["assignment"]).first()
        if assignment is None:
            raise Declined(_("The assignment has been deleted."))
        return assignment


def _step(spec: Spec) -> int:
    return int(spec.get("step", COPIES_A_CHUNK_BEFORE))


def _job(spec: Spec) -> FileJob:
    if spec["document"] == MARK_SHEET:
        return MarkSheetJob(spec, 1)
    count = len(ALL_CODES if spec["document"] == Book.ANSWERS_BY_CODE else spec["students"])
    return BookJob(spec, math.ceil(count / _step(spec)))


register(PRINTING, _job)
