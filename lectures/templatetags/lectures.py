from functools import lru_cache
from typing import Any

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from lectures import course, markdown

register = template.Library()


@register.filter("markdown")
def as_html(source: object) -> SafeString:
    return _as_html(str(source), get_language())


@lru_cache(maxsize=1024)  # the course's own texts; the defence questions stand on busy pages
def _as_html(source: str, language: str | None) -> SafeString:
    return markdown.as_html(source)


@register.inclusion_tag("lectures/parts/defence_panel.html")
def defence_questions(problem_id: str) -> dict[str, Any]:
    """Shows nothing for a problem that has none."""
    return {"questions": [question for question in course.defence_questions() if problem_id in question.problems]}
