"""The text in the answer fields, by cell id."""

import hashlib
import json
from collections.abc import Iterable, Mapping

from assignments.grading.questions import Question
from calculators.core.refusal import Refusal
from calculators.numbers.reading import MAX_LENGTH, read_number

Typed = Mapping[str, str]

KEPT_LENGTH = 5 * MAX_LENGTH


def typed_in(form_data: Mapping[str, object], questions: Iterable[Question]) -> dict[str, str]:
    """The cells that a form sent, fit to be stored."""
    cell_ids = (cell.id for question in questions for cell in question.cells)
    return {cell_id: _storable(str(form_data[cell_id])) for cell_id in cell_ids if cell_id in form_data}


def fingerprint(typed: Typed, questions: Iterable[Question]) -> str:
    """Equal for equal values, however they are written: 0,5 and 5e-1 are the same answer."""
    values = {
        cell.id: _value(text, question)
        for question in questions
        for cell in question.cells
        if (text := typed.get(cell.id))
    }
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _storable(text: str) -> str:
    # PostgreSQL cannot hold NUL. Neither change can turn unreadable text into a number.
    text = text.strip().replace("\0", "\N{REPLACEMENT CHARACTER}")
    return text if len(text) <= KEPT_LENGTH else text[:KEPT_LENGTH] + "…"


def _value(text: str, question: Question) -> str:
    try:
        return str(read_number(text, question.quantity.unit.spellings).value)
    except Refusal:
        return text
