"""Breaks a chain of equalities into lines that fit the page, since neither format can be trusted to."""

import re
from collections.abc import Iterator, Sequence

from calculators.render.paper import page

TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
LINE = page.TEXT_WIDTH / page.FONT_SIZE - 3  # in ems, less room for the sign that ends a broken line
SIGNS = {"=": "=", "+": "+", "-": "-", r"\cdot": r"\times", r"\approx": r"\approx"}  # and how each stands at a break
FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac", r"\binom")
UNSEEN = re.compile(r"\\(text|math[a-z]+|operatorname|left|right|displaystyle|limits|bar|hat|tilde|overline|!)|[{}]")
WORDS = (r"\exp", r"\ln", r"\lg", r"\log", r"\min", r"\max", r"\lim")
WIDE = (r"\sum", r"\prod", r"\int", r"\ldots", r"\dots", r"\quad", r"\sqrt", r"\le", r"\ge", "<", ">", *SIGNS)
SCRIPT_SCALE = 0.75


def width(tex: str) -> float:
    """A generous estimate, in ems."""
    tokens = iter(TOKEN.findall(tex))
    return sum(_width(token, tokens) for token in tokens)


def _width(token: str, rest: Iterator[str]) -> float:
    if token == "{":
        return sum(_width(inner, rest) for inner in iter(lambda: next(rest, "}"), "}"))
    if token in FRACTIONS:
        return max(_width(next(rest, "}"), rest), _width(next(rest, "}"), rest)) + 0.4
    if token in ("^", "_"):
        return SCRIPT_SCALE * _width(next(rest, "}"), rest)
    if UNSEEN.fullmatch(token):
        return 0
    if token in WORDS:
        return 0.55 * len(token)
    if token in WIDE:
        return 0.9 if token == r"\cdot" else 1.4
    return 0.3 if token in ",." else 0.72 if token.isupper() else 0.56


def broken(links: Sequence[str]) -> list[str]:
    """Breaks between links where that is enough. The sign at a break ends one line and starts the next."""
    lines: list[str] = []
    for piece in (piece for link in links for piece in _pieces(link)):
        if lines and width(f"{lines[-1]} {piece}") <= LINE:
            lines[-1] += f" {piece}"
            continue
        first = TOKEN.search(piece)
        if lines and first and (sign := SIGNS.get(first[0])):
            lines[-1] += f" {sign} {{}}"
            piece = f"{{}} {sign} {piece[first.end() :]}"
        lines.append(piece)
    return lines


def _pieces(tex: str, levels: Sequence[tuple[str, ...]] = (("=", r"\approx"), ("+", "-"), (r"\cdot",))) -> list[str]:
    """Cuts what is too long at its loosest signs, outside brackets if it can."""
    if width(tex) <= LINE:
        return [tex]
    for in_brackets in (False, True):
        for signs in levels:
            if cuts := list(_cuts(tex, signs, in_brackets)):
                parts = [tex[start:end] for start, end in zip([0, *cuts], [*cuts, len(tex)], strict=True)]
                return [piece for part in parts for piece in _pieces(part)]
    return [tex]


def _cuts(tex: str, signs: tuple[str, ...], in_brackets: bool) -> Iterator[int]:
    groups = brackets = 0
    previous = "("
    for match in TOKEN.finditer(tex):
        token = match[0]
        groups += (token in ("{", r"\left", r"\begin")) - (token in ("}", r"\right", r"\end"))
        brackets += (token in ("(", "[")) - (token in (")", "]"))
        is_binary = previous not in ("(", "[", "^", "_", *SIGNS)
        if token in signs and is_binary and not groups and (in_brackets or not brackets):
            yield match.start()
        previous = token
