from typing import Any

from django import template

from assignments.attachments.reports import may_correct
from assignments.models import Work
from assignments.submissions.handed_in import HandedIn
from assignments.submissions.results import Result
from assignments.terms.in_force import Terms

register = template.Library()


@register.inclusion_tag("assignments/assessing/parts/correction.html")
def correction(work: Work, result: Result, terms: Terms) -> dict[str, Any]:
    """Why the work came back, and the form that sends it again. Both show even while marks are held."""
    if not may_correct(terms, result.assessment):
        return {}
    return {"item": work.item, "result": result, "texts": written_texts(work, result)}


@register.simple_tag
def written_texts(work: Work, result: Result) -> list[tuple[object, str]]:
    """Each written question, with the text that the teacher marks."""
    texts = {cell: sent.text for cell, sent in (result.handed_in or HandedIn()).texts.items()}
    return [(each, texts.get(each.name, "")) for each in work.questions if each.kind.is_marked_by_teacher]
