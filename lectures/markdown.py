"""Markdown as HTML, with `$formulas$`, tables and computed figures. Raw HTML stays text.

A page is the file `FOLDER/LANGUAGE/NAME.md`: a `# title`, a paragraph that sums it up, then the body.
`![caption](name)`, as a paragraph of its own, shows the figure that the caller gives under that name.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from calculators.render import html
from calculators.sheet import Diagram, Plot

Figures = Mapping[str, Callable[[str], Diagram | Plot]]  # each takes its caption
HEAD_TOKENS = 6  # the title and the summary: each opens, holds its text and closes


class Section(NamedTuple):
    anchor: str
    title: str


@dataclass(frozen=True)
class Page:
    title: str
    summary: str
    sections: Sequence[Section]
    tokens: Sequence[Token]

    def body(self, figures: Figures | None = None) -> SafeString:
        parser = _parser()
        return mark_safe(parser.renderer.render(self.tokens, parser.options, {"figures": figures or {}}))


def page(folder: Path, name: str) -> Page:
    """In the active language."""
    return _read(folder / (get_language() or "en")[:2] / f"{name}.md")


def as_html(source: str) -> SafeString:
    return mark_safe(_parser().render(source))


@cache
def _read(path: Path) -> Page:
    return parse(path.read_text(encoding="utf-8"))


def parse(source: str) -> Page:
    tokens = _parser().parse(source)
    sections: list[Section] = []
    for index, token in enumerate(tokens):
        if token.type == "heading_open" and token.tag == "h2":
            # Numbered, so that a link to a section holds in every language.
            sections.append(Section(f"section-{len(sections) + 1}", tokens[index + 1].content))
            token.attrSet("id", sections[-1].anchor)
        elif [child.type for child in token.children or ()] == ["image"]:
            tokens[index - 1].hidden = tokens[index + 1].hidden = True  # a figure may not stand in a <p>
    return Page(tokens[1].content, tokens[4].content, sections, tokens[HEAD_TOKENS:])


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin, allow_labels=False)
    parser.add_render_rule("math_inline", lambda _, tokens, index, *rest: html.tex(tokens[index].content))
    parser.add_render_rule("math_block", _formula)
    parser.add_render_rule("image", _figure)
    parser.add_render_rule("table_open", lambda *_: '<div class="table-responsive" tabindex="0"><table class="table">')
    parser.add_render_rule("table_close", lambda *_: "</table></div>")
    return parser


def _formula(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    r"""Formulas parted by \qquad stand side by side, or one under another on a phone."""
    parts = ([html.tex(rf"\displaystyle {part.strip()}")] for part in tokens[index].content.split(r"\qquad"))
    return format_html('<div class="formula">{}</div>', format_html_join("", "{}", parts))


def _figure(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token = tokens[index]
    return html.item(env["figures"][token.attrs["src"]](token.content))
