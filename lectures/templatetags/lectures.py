from typing import Any

from django import template

from lectures import course, markdown

register = template.Library()
register.filter("markdown", lambda source: markdown.as_html(str(source)))


@register.inclusion_tag("lectures/parts/defence_panel.html")
def defence_questions(problem_id: str) -> dict[str, Any]:
    """Shows nothing for a problem that has none."""
    return {"questions": [question for question in course.defence_questions() if problem_id in question.problems]}
