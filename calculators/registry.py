"""Finds the calculators: each is the CALCULATOR of a module in `topics`."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from calculators import topics
from calculators.core.refusal import Refusal
from calculators.declaration import Calculator


@cache
def calculators() -> dict[str, Calculator[Any]]:
    names = [module.name for module in pkgutil.iter_modules(topics.__path__) if not module.ispkg]
    found = [importlib.import_module(f"{topics.__name__}.{name}").CALCULATOR for name in names]
    return {calculator.name: calculator for calculator in found}


def calculator_named(name: object) -> Calculator[Any]:
    if not isinstance(name, str) or name not in calculators():
        names = ", ".join(sorted(calculators()))
        raise Refusal("No such calculator. The calculators are: %(names)s.", field="calculator", names=names)
    return calculators()[name]
