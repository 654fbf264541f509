"""A calculator's inputs: a frozen dataclass whose fields are annotated with one of these."""

from calculators.inputs.base import Input, When
from calculators.inputs.numeric import Count, Number, Numbers, Probability
from calculators.inputs.records import InvalidInput, clean_record, fields_of
from calculators.inputs.rows import OptionalRows, Rows
from calculators.inputs.textual import Choice, Line, Notation

__all__ = [
    "Choice",
    "Count",
    "Input",
    "InvalidInput",
    "Line",
    "Notation",
    "Number",
    "Numbers",
    "OptionalRows",
    "Probability",
    "Rows",
    "When",
    "clean_record",
    "fields_of",
]
