"""The students on one page of a gradebook, a mark sheet or the slips. The page `all` holds everyone, for printing."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from accounts.spelling import folded
from assignments.models import Student

PAGE_SIZE = 300


@dataclass(frozen=True)
class RollPage:
    page: "Page[Student]"
    is_paged: bool  # a smaller group is shown whole, and is searched in the browser
    find: str
    is_whole: bool  # a large group on one page

    @property
    def students(self) -> list[Student]:
        return list(self.page)


def roll_page(listed: Iterable[Student], query: QueryDict) -> RollPage:
    """Removed students come last. `find` keeps those whose name or code holds each of its words."""
    students = sorted(listed, key=lambda student: student.is_removed)
    is_paged = len(students) > PAGE_SIZE
    find = query.get("find", "").strip() if is_paged else ""
    for word in set(map(folded, find.split())):
        students = [student for student in students if word in folded(f"{student.name} {student.code}")]
    is_whole = len(students) > PAGE_SIZE and query.get("page") == "all"
    pages = Paginator(students, len(students) if is_whole else PAGE_SIZE)
    return RollPage(pages.get_page(query.get("page")), is_paged, find, is_whole)
