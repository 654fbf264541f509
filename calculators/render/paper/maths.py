"""The pages' TeX, reworded where pandoc, typst or LibreOffice would show it otherwise than KaTeX does."""

import re
from functools import lru_cache

TOKEN = re.compile(
    r"""(?P<text>\\text\{(?:\\.|\{\}|[^\\{}])*\})
    | (?P<decimal>\d+\{,\}\d+)
    | (?P<words>[Ѐ-ӿ]+|["\#])
    | \\(?:left|right|middle|[bB]igg?[lr]?)(?![A-Za-z])\s*(?:\\[A-Za-z]+|\\.|.)
    | \\(?:begin|end)\{[a-zA-Z*]+\} | \\[A-Za-z]+ | \\. | \d+(?:\.\d+)? | \S""",
    re.VERBOSE | re.DOTALL,
)
TEXT_ESCAPE = re.compile(r"\\(?:text(less|greater)\{\}|.)")
SPELLINGS = {
    r"\displaystyle": "",
    r"\;": "\\ ",  # pandoc rounds these two to whole ems for typst
    r"\!": "",
    r"\bar": r"\overline",  # LibreOffice draws \bar as an acute accent
    "|": r"\text{|}",  # and reads a bar as "or"
    "'": "\\text{\N{PRIME}}",  # and raises a prime a second time, until it is a speck
    r"\degree": r"\text{°}",
    **{rf"\{letter}": rf"\mathbb{{{letter}}}" for letter in "NRZ"},
}
CLOSING = {"(": ")", "[": "]", r"\{": r"\}"}
RELATIONS = {"=", "<", ">", r"\lt", r"\gt", r"\le", r"\leq", r"\ge", r"\geq", r"\ne", r"\neq", r"\approx", r"\to"}
OPERATORS = RELATIONS | {"*", "/", r"\cdot", r"\times"}
LARGE_OPERATORS = {r"\sum", r"\prod", r"\int"}
SIGNS = {"+", "-", r"\pm", r"\mp"}
SCRIPTS = {"^", "_"}
FRACTIONS = {r"\frac", r"\dfrac", r"\tfrac"}
CELL_BORDERS = ("&", "\\\\", r"\begin", r"\end")
NOTHING = r"\text{}"
NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


@lru_cache(maxsize=1024)  # the same symbols fill every page
def for_paper(tex: str) -> str:
    """Means the same as `tex`. Pandoc itself guards commas, semicolons and slashes from typst."""
    groups: list[list[str]] = [[]]
    for token in filter(None, map(_spelled, TOKEN.finditer(tex))):
        if token == "{":
            groups.append([])
        elif token == "}" and len(groups) > 1:
            inner = _mended(groups.pop()) or NOTHING
            groups[-1].append(f"{{{inner}}}")
        else:
            groups[-1].append(token)
    return "{".join(map(_mended, groups))


def _spelled(match: re.Match[str]) -> str:
    token = match[0]
    match match.lastgroup:
        case "text":
            return TEXT_ESCAPE.sub(lambda sign: {"less": "<", "greater": ">"}.get(sign[1], sign[0]), token)
        case "decimal" | "words":
            return _as_text(token.replace("{,}", ",").replace("#", r"\#"))
    return SPELLINGS.get(token, token)


def _as_text(token: str) -> str:
    return rf"\text{{{token}}}"


def _mended(tokens: list[str]) -> str:
    """One level of braces. A group within it is a single token."""
    _pair_brackets(tokens)
    _guard_fractions(tokens)
    neighbours = zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False)
    return " ".join(_beside(*three) for three in neighbours)


def _pair_brackets(tokens: list[str]) -> None:
    """LibreOffice drops a formula with a lone bracket. Pandoc parts a pair that bears a power or follows a sum sign."""
    opened: list[int] = []
    lone: list[int] = []
    for index, token in enumerate(tokens):
        if token in CLOSING:
            opened.append(index)
        elif opened and token == CLOSING[tokens[opened[-1]]]:
            start = opened.pop()
            is_scripted = SCRIPTS.intersection(tokens[index + 1 : index + 2])
            if is_scripted or LARGE_OPERATORS.intersection(tokens[max(start - 5, 0) : start]):  # past its two limits
                tokens[start], tokens[index] = rf"\left{tokens[start]}", rf"\right{token}"
        elif token in CLOSING.values():
            lone.append(index)
    for index in opened + lone:
        tokens[index] = _as_text(tokens[index])


def _guard_fractions(tokens: list[str]) -> None:
    """For typst, pandoc writes a / b unless a part is compound. A power or a second slash would then bind wrongly."""
    for index, token in enumerate(tokens[:-2]):
        denominator = tokens[index + 2]
        if token in FRACTIONS and denominator.startswith("{"):
            is_scripted = SCRIPTS.intersection(tokens[index + 3 : index + 4])
            if is_scripted or any(fraction in denominator for fraction in FRACTIONS):
                tokens[index + 2] = f"{denominator[:-1]} {NOTHING}}}"


def _beside(before: str, token: str, after: str) -> str:
    """LibreOffice shows ¿ for a missing operand, and keeps a space only inside text."""
    starts, ends = (not side or side.startswith(CELL_BORDERS) for side in (before, after))
    if token == "*" and (starts or before in SCRIPTS):
        return "{" + _as_text("\N{ASTERISK OPERATOR}") + "}"
    if token in OPERATORS | SIGNS:
        if before in SCRIPTS:
            return f"{{{_beside('', token, '')}}}"
        return NOTHING * (starts and token not in SIGNS) + token + f" {NOTHING}" * ends
    if token == "\\ " and after.startswith(r"\text{"):
        return ""
    if before == "\\ " and token.startswith(r"\text{"):
        return token.replace("{", "{" + NO_BREAK_SPACE, 1)
    return token
