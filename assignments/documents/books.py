"""Documents with a part for each student: variant sheets, and the answer book."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from assignments.documents import answers
from assignments.documents.solutions import variant_name
from assignments.problems import pages
from assignments.problems.problem import Stored
from assignments.problems.variant import Variant
from calculators.render.paper.document import Document, Part
from calculators.sheet import Heading, Item


class Copy(Stored):
    """One student's variants, in the order of the problems. The name is blank for a code that is nobody's."""

    name: str = ""
    code: str
    variants: tuple[Variant, ...]


def variant_sheets(title: str, group: str, copies: Sequence[Copy]) -> Document:
    """Holds no key, and no title page: the pages are handed out."""

    def items(copy: Copy) -> Iterator[Item]:
        for number, variant in enumerate(copy.variants, 1):
            yield _heading(number, variant)
            yield from pages.statement(variant)
            yield from answers.to_fill_in(variant)

    return Document(title, [Part(title, items(copy), _holder(copy, group)) for copy in copies])


def answer_book(title: str, group: str, copies: Sequence[Copy]) -> Document:
    def items(copy: Copy) -> Iterator[Item]:
        for number, variant in enumerate(copy.variants, 1):
            yield _heading(number, variant)
            yield from answers.keys(variant)

    title = f"{_('Answer book')}: {title}"
    return Document(title, [Part(title, items(copy), _holder(copy, group)) for copy in copies])


def _heading(number: int, variant: Variant) -> Heading:
    return Heading(f"{number}. {variant.title} · {variant_name(variant)}")


def _holder(copy: Copy, group: str) -> str:
    return " · ".join(filter(None, [copy.name, f"{_('Student code')}: {copy.code}", group]))
