from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculators.declaration import Calculator, Topic
from calculators.inputs import InvalidInput
from calculators.registry import calculators
from calculators.render import html
from calculators.search import matches
from calculators.views.form import CalculatorForm


@require_safe
def catalogue(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")[:100]
    found = sorted((c for c in calculators().values() if _matches(c, query)), key=lambda c: str(c.title))
    topics = [(topic, [c for c in found if c.topic is topic]) for topic in Topic]
    return render(request, "calculators/catalogue.html", {"query": query, "topics": [t for t in topics if t[1]]})


def _matches(calculator: Calculator[Any], query: str) -> bool:
    quantities = [*calculator.results, *(field.input.quantity for field in calculator.fields)]
    texts = [calculator.name, calculator.title, calculator.summary, calculator.topic.label]
    texts += [text for q in quantities for text in (q.name, q.label, *q.options.values())]
    return matches(query, texts)


@require_safe
def calculator_page(request: HttpRequest, name: str) -> HttpResponse:
    calculator = calculators().get(name)
    if calculator is None:
        raise Http404
    form = CalculatorForm(calculator, request.GET)
    context: dict[str, Any] = {"calculator": calculator, "form": form}
    try:
        solution = calculator.run(form.raw)
        context |= {"solution": solution, "working": html.working(solution)}
    except InvalidInput as invalid:
        form.errors = invalid.messages()
    return render(request, "calculators/calculator.html", context)
