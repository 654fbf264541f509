"""Breaks a chain of equalities into lines that fit the page, since neither format can be trusted to."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from calculators.render.paper import page

TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
LINE = page.TEXT_WIDTH / page.FONT_SIZE - 3  # in ems, less room for the sign that ends a broken line
SIGNS = {"=": 0, r"\approx": 0, "+": 1, "-": 1, r"\cdot": 2}  # how tightly each binds
POWER_OF_TEN = re.compile(r"\\cdot 10\^")  # part of a number
FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac", r"\binom")
UNSEEN = re.compile(r"\\(text|math[a-z]+|operatorname|left|right|displaystyle|limits|bar|hat|tilde|overline|!)|[{}]")
WORDS = (r"\exp", r"\ln", r"\lg", r"\log", r"\min", r"\max", r"\lim")
WIDE = (r"\sum", r"\prod", r"\int", r"\ldots", r"\dots", r"\quad", r"\sqrt", r"\le", r"\ge", "<", ">", *SIGNS)
SCRIPT_SCALE = 0.75


@lru_cache(maxsize=1024)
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
        if lines and first and first[0] in SIGNS:
            sign = r"\times" if first[0] == r"\cdot" else first[0]
            lines[-1] += f" {sign}"
            piece = f"{sign} {piece[first.end() :].lstrip()}"
        lines.append(piece)
    return lines


def _pieces(tex: str) -> list[str]:
    """Cuts what is too long at its loosest signs, within as few brackets as it can."""
    cuts = list(_cuts(tex)) if width(tex) > LINE else []
    if not cuts:
        return [tex]
    loosest = min(tightness for tightness, _ in cuts)
    places = [place for tightness, place in cuts if tightness == loosest]
    parts = [tex[start:end] for start, end in pairwise([0, *places, len(tex)])]
    return [piece for part in parts for piece in _pieces(part)]


def _cuts(tex: str) -> Iterator[tuple[tuple[int, int], int]]:
    groups = brackets = 0
    previous = "("
    for match in TOKEN.finditer(tex):
        token = match[0]
        groups += (token in ("{", r"\left", r"\begin")) - (token in ("}", r"\right", r"\end"))
        brackets += (token in ("(", "[")) - (token in (")", "]"))
        is_between_terms = token in SIGNS and previous not in ("(", "[", "^", "_", *SIGNS)
        if is_between_terms and not groups and not POWER_OF_TEN.match(tex, match.start()):
            yield (brackets, SIGNS[token]), match.start()
        previous = token
