from typing import Any

from calculators.core.refusal import Refusal
from calculators.inputs.numeric import Numbers


class Column(Numbers):
    """One series of observations. A second column or an empty cell, pasted with it, would shift every value."""

    def clean(self, raw: Any) -> list[float]:
        lines = raw.strip().splitlines() if isinstance(raw, str) else []
        for number, line in enumerate(lines, start=1):
            if len(lines) > 1 and "\t" in line.strip():
                raise Refusal("Line %(line)s has several cells. Paste one column or one row.", line=number)
            if not all(cell.strip() for cell in line.strip().split("\t")):
                raise Refusal("Line %(line)s has an empty cell. Fill it in or remove it.", line=number)
        return super().clean(raw)
