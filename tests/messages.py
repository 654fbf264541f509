"""Finds every translatable message in the source, without the gettext tools."""

import ast
import re
from pathlib import Path
from typing import NamedTuple

from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
SINGULAR = {"_", "gettext", "gettext_lazy", "gettext_noop", "Refusal"}
PLURAL = {"ngettext", "ngettext_lazy"}
CONTEXTUAL = {"pgettext", "pgettext_lazy"}
LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(?:[np]?gettext|_)\({LITERAL}(?:, {LITERAL})?(?:, count)?\)")


class Message(NamedTuple):
    text: str
    plural: str = ""
    context: str | None = None


def source_files():
    packages = [path.parent for path in ROOT.glob("*/__init__.py") if path.parent.name != "tests"]
    return sorted([*(path for package in packages for path in package.rglob("*.py")), *ROOT.glob("templates/**/*.*")])


def messages_in(path):
    source = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        source = "\n".join(TEMPLATE_CALL.findall(templatize(source)))
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        name = getattr(call.func, "id", None)
        texts = [arg.value for arg in call.args if isinstance(arg, ast.Constant) and isinstance(arg.value, str)]
        if name in SINGULAR and texts:
            yield Message(texts[0])
        elif name in PLURAL and len(texts) >= 2:
            yield Message(texts[0], plural=texts[1])
        elif name in CONTEXTUAL and len(texts) == 2:
            yield Message(texts[1], context=texts[0])
