"""The text form of a system: `parse` reads it and `write` gives it back. docs/notation.md describes it."""

import difflib
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import cast

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from calculators.core import laws
from calculators.core.blocks import Block, KOfN, Parallel, Part, Series, check_count
from calculators.core.life import Life
from calculators.core.refusal import Refusal
from calculators.core.standby import Sliding, Standby, check_system
from calculators.core.unsolved import within_reach

MAX_LENGTH = 20_000
MAX_DEPTH = 30
MAX_NODES = 1000
MAX_LABEL = 40
MAX_EXPONENT = 300

# Each law's forms, by the names of their parameters.
LAWS: dict[str, dict[tuple[str, ...], Callable[..., Life]]] = {
    "exp": {("rate",): laws.Exponential, ("mean",): laws.Exponential.from_mean},
    "rayleigh": {("mean",): laws.Rayleigh},
    "weibull": {("shape", "scale"): laws.Weibull, ("mean", "cv"): laws.Weibull.from_mean},
    "normal": {("mean", "sd"): laws.Normal},
    "truncnormal": {("m0", "sigma0"): laws.TruncatedNormal},
    "uniform": {("low", "high"): laws.Uniform},
    "gamma": {("shape", "scale"): laws.Gamma},
    "lognormal": {("mu", "sigma"): laws.Lognormal},
    "dn": {("mean", "cv"): laws.DN},
}
# Each block's named parameters.
BLOCKS = {
    "series": (),
    "parallel": (),
    "k_of_n": (),
    "standby": ("ageing",),
    "sliding": ("working", "spares", "ageing"),
}

_NAME = r"[^\W\d]\w*"
_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\])*"|«[^»\x00-\x1f]*»|“[^”\x00-\x1f]*”'
NUMBER = r"[-+−–]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEеЕ][-+−–]?[0-9]+)?"
_GRAMMAR = rf"""
?start: item
?item: NUMBER | NAME | call | copies | label
copies: NUMBER _TIMES item
label: (NAME | QUOTED) ":" item
call: NAME "(" (_argument (_COMMA _argument)* _COMMA?)? ")"
_argument: item | parameter
parameter: NAME "=" NUMBER
NUMBER: /{NUMBER}/
NAME: /{_NAME}/
QUOTED: /{_QUOTED}/
_TIMES: /[*×·⋅]/
_COMMA: /[,;]/
%ignore /[\s\u200b\ufeff]+/
"""
_PLAIN_NUMBER = str.maketrans("−–еЕ", "--ee")
# Brackets, and runs of digits joined by commas with no space. Labels and names are matched only to be passed over.
_LANDMARK = re.compile(rf"{_QUOTED}|{_NAME}|[()]|(?P<run>[0-9.](?:[0-9.]|,(?=[0-9])|[eEеЕ][-+−–]?(?=[0-9]))*)")

Node = Tree[Token] | Token


def parse(text: str) -> Life:
    """
    >>> round(float(parse("parallel(2*0,9)").curves(0).P), 6)
    0.99
    """
    life, count = _part(syntax(text))
    if count != 1:
        raise Refusal("Say how the copies are joined: series(%(count)s*…) or parallel(%(count)s*…).", count=count)
    within_reach(lambda: check_system(life))
    return life


def syntax(text: str) -> Node:
    """The tree of the text, with its meaning still unchecked. Each token knows its place in the text."""
    if not text.strip():
        raise Refusal("Describe the system, for example: series(0.9, parallel(2*0.8)).")
    if len(text) > MAX_LENGTH:
        raise Refusal("The description may have at most %(limit)s characters.", limit=MAX_LENGTH)
    try:
        tree = _parser().parse(_with_decimal_points(text))
    except UnexpectedCharacters as error:
        raise _unexpected(text, error.pos_in_stream or 0, error.char) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise Refusal("The description ends too early: a unit is missing at its end.") from None
        raise _unexpected(text, error.token.start_pos or 0, error.token) from None
    calls = [node for node in tree.iter_subtrees() if node.data == "call"] if isinstance(tree, Tree) else []
    if 1 + sum(not is_parameter(argument) for call in calls for argument in call.children[1:]) > MAX_NODES:
        raise Refusal("A system may have at most %(limit)s laws and blocks. Write equal units as 3*A.", limit=MAX_NODES)
    return tree


def write(life: Life) -> str:
    """
    >>> write(parse("SERIES(2 × pump: exp(mean=20); 0,9)"))
    'series(2*pump: exp(rate=0.05), 0.9)'
    """
    return labelled(life.name, _unlabelled(life))


def labelled(label: str, text: str) -> str:
    if label and not re.fullmatch(_NAME, label):
        label = '"' + re.sub(r'(["\\])', r"\\\1", label) + '"'
    return f"{label}: {text}" if label else text


def _unlabelled(life: Life) -> str:
    if isinstance(life, laws.Fixed):
        return _digits(life.p)
    if isinstance(life, laws.Law):
        arguments = [f"{name}={_digits(value)}" for name, value in life.parameters.items()]
    elif isinstance(life, Sliding):
        arguments = [write(life.unit), f"working={life.working}", f"spares={life.spares}"]
    elif isinstance(life, Block):
        arguments = [str(life.k)] if isinstance(life, KOfN) else []
        arguments += [write(unit) if count == 1 else f"{count}*{write(unit)}" for unit, count in life.parts]
    else:
        raise TypeError(f"{type(life).__name__} has no notation")
    if isinstance(life, Standby | Sliding) and life.ageing:
        arguments.append(f"ageing={_digits(life.ageing)}")
    return f"{life.keyword}({', '.join(arguments)})"


def _digits(value: float) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", repr(float(value)).removesuffix(".0"))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def _with_decimal_points(text: str) -> str:
    """Checks the brackets and turns decimal commas into points. Every character keeps its place."""
    opened: list[int] = []
    runs: list[tuple[re.Match[str], str, str]] = []
    for found in _LANDMARK.finditer(text):
        if found[0] == "(":
            opened.append(found.start())
            if len(opened) > MAX_DEPTH:
                raise Refusal("Brackets may be nested at most %(limit)s deep.", limit=MAX_DEPTH)
        elif found[0] == ")":
            if not opened:
                raise Refusal("The bracket “)” at character %(place)s closes nothing.", place=found.start() + 1)
            opened.pop()
        elif found["run"] and "," in found[0]:
            before, after = text[: found.start()].rstrip()[-60:].lower(), text[found.end() :].lstrip()[:1]
            if not opened or before.rstrip("-+−–").rstrip().endswith("="):
                number = found[0] if "." in found[0] else found[0].replace(",", ".", 1)
                runs.append((found, number, number))
            else:
                first_is_k, last_is_count = bool(re.search(r"k_of_n\s*\($", before)), after in tuple("*×·⋅")
                runs.append((found, *_readings(found[0].split(","), first_is_k, last_is_count)))
    if opened:
        raise Refusal("The bracket “(” at character %(place)s is never closed.", place=opened[-1] + 1)
    # “0,1” is one number or two. The typist's habit elsewhere in the text decides.
    uses_commas = ";" in text or any(plain != found[0] for found, plain, _ in runs)
    uses_points = bool(re.search(r"\.[0-9]", text))
    letters = list(text)
    for found, plain, decimal in runs:
        if plain != decimal and uses_commas == uses_points:
            raise Refusal(
                "“%(text)s” at character %(place)s can be read in two ways. "
                "Use a decimal point, or put a space after a comma that separates units.",
                text=found[0][:MAX_LABEL],
                place=found.start() + 1,
            )
        letters[found.start() : found.end()] = decimal if uses_commas else plain
    return "".join(letters)


def _readings(pieces: list[str], first_is_k: bool, last_is_count: bool) -> tuple[str, str]:
    """The valid readings of comma-joined digits inside a block with the fewest and with the most decimal commas."""

    def valid(start: int, stop: int) -> bool:
        number = ".".join(pieces[start:stop]).translate(_PLAIN_NUMBER)
        if stop > len(pieces) or not re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?", number, re.I):
            return False
        if (first_is_k and start == 0) or (last_is_count and stop == len(pieces)):
            return stop - start == 1
        # Nobody writes one as “01”, so “0,01” is a single number.
        return float(number) <= 1 and not re.match(r"0[0-9]", number)

    def reading(lengths: tuple[int, int]) -> str:
        steps = {len(pieces): 0}
        for start in reversed(range(len(pieces))):
            if step := next((n for n in lengths if start + n in steps and valid(start, start + n)), 0):
                steps[start] = step
        if 0 not in steps:
            return ",".join(pieces)
        numbers, start = [], 0
        while step := steps[start]:
            numbers.append(".".join(pieces[start : start + step]))
            start += step
        return ",".join(numbers)

    return reading((1, 2)), reading((2, 1))


def _unexpected(text: str, index: int, found: str) -> Refusal:
    shown = "".join(c if c.isprintable() else "�" for c in text[index : index + min(len(found), MAX_LABEL)])
    return Refusal(
        "“%(text)s” is not expected at character %(place)s. Check the commas, brackets and quotes near it.",
        text=shown,
        place=index + 1,
    )


@contextmanager
def _at(token: Token) -> Iterator[None]:
    try:
        yield
    except Refusal as cause:
        if "cause" in cause.params:  # An inner unit has already named its place.
            raise
        raise Refusal(
            "“%(text)s” at character %(place)s: %(cause)s",
            text=token[:MAX_LABEL],
            place=(token.start_pos or 0) + 1,
            cause=cause,
        ) from None


def plain_value(number: str) -> float:
    """Of a number that the grammar has taken."""
    return float(number.translate(_PLAIN_NUMBER).replace(",", "."))


def read_value(token: Token) -> float:
    plain = token.translate(_PLAIN_NUMBER)
    value = float(plain)
    has_digits = bool(plain.lower().partition("e")[0].strip("+-0."))
    if has_digits and not 10.0**-MAX_EXPONENT <= abs(value) <= 10.0**MAX_EXPONENT:
        with _at(token):
            raise Refusal("A number must be zero, or from 1e-%(limit)s to 1e%(limit)s in size.", limit=MAX_EXPONENT)
    return value + 0.0


def _whole(value: float) -> int:
    """A fraction is passed on as it is, for the block to refuse in its own words."""
    return int(value) if value.is_integer() else cast(int, value)


def _part(node: Node) -> Part:
    count, name = 1, ""
    while isinstance(node, Tree) and node.data in ("copies", "label"):
        token = cast(Token, node.children[0])
        with _at(token):
            if node.data == "copies":
                check_count(copies := _whole(read_value(token)))
                check_count(count := count * copies)
            elif name:
                raise Refusal("A unit may have only one label.")
            else:
                name = read_label(token)
        node = node.children[1]
    token = node if isinstance(node, Token) else cast(Token, node.children[0])
    with _at(token):
        if token.type == "NUMBER":
            life: Life = laws.Fixed(read_value(token))
        else:
            life = _call(token.lower(), node.children[1:] if isinstance(node, Tree) else [])
    return Part(replace(life, name=name) if name else life, count)


def read_label(token: Token) -> str:
    name = str(token) if token.type == "NAME" else token[1:-1].strip()
    if token.startswith('"'):
        name = re.sub(r"\\(.)", r"\1", name)
    return checked_label(name)


def checked_label(name: str) -> str:
    if not 1 <= len(name) <= MAX_LABEL or not name.replace("\xa0", " ").isprintable():
        raise Refusal("A label must have from 1 to %(limit)s printable characters.", limit=MAX_LABEL)
    return name


def is_parameter(node: Node) -> bool:
    return isinstance(node, Tree) and node.data == "parameter"


def _call(keyword: str, arguments: list[Node]) -> Life:
    if keyword not in LAWS and keyword not in BLOCKS:
        known = [*LAWS, *BLOCKS]
        nearest = [name for name in known if keyword.startswith(name)] or difflib.get_close_matches(keyword, known, 1)
        if nearest:
            raise Refusal("There is no such law or block. Did you mean “%(name)s”?", name=nearest[0])
        raise Refusal("There is no such law or block. Choose from: %(names)s.", names=", ".join(known))
    allowed = BLOCKS[keyword] if keyword in BLOCKS else [name for form in LAWS[keyword] for name in form]
    values: dict[str, float] = {}
    items: list[Node] = []
    for argument in arguments:
        if not is_parameter(argument):
            items.append(argument)
            continue
        token, number = cast(list[Token], cast(Tree[Token], argument).children)
        name = token.lower()
        if name in values:
            raise Refusal("The parameter “%(name)s” is given twice.", name=name)
        if name not in allowed:
            raise Refusal(
                "There is no parameter “%(name)s” here. Write %(forms)s.", name=name[:MAX_LABEL], forms=_forms(keyword)
            )
        values[name] = read_value(number)
    return _law(keyword, items, values) if keyword in LAWS else _block(keyword, items, values)


def _forms(keyword: str) -> str:
    if keyword in LAWS:
        return " / ".join(f"{keyword}({', '.join(f'{name}=…' for name in form)})" for form in LAWS[keyword])
    inside = {"k_of_n": "k, A, B, …", "sliding": "A, working=…, spares=…"}.get(keyword, "A, B, …")
    return f"{keyword}({inside})"


def _require(keyword: str, names: tuple[str, ...], values: dict[str, float]) -> list[float]:
    for name in names:
        if name not in values:
            raise Refusal("The parameter “%(name)s” is missing. Write %(forms)s.", name=name, forms=_forms(keyword))
    return [values[name] for name in names]


def _law(keyword: str, items: list[Node], values: dict[str, float]) -> Life:
    if items:
        raise Refusal("A law takes only named parameters. Write %(forms)s.", forms=_forms(keyword))
    for form, build in LAWS[keyword].items():
        if values.keys() <= set(form):
            return build(*_require(keyword, form, values))
    raise Refusal("These parameters do not go together. Write %(forms)s.", forms=_forms(keyword))


def _block(keyword: str, items: list[Node], values: dict[str, float]) -> Life:
    if keyword == "k_of_n":
        if not items or not isinstance(items[0], Token) or items[0].type != "NUMBER":
            raise Refusal("First give the number of units that must work. Write %(forms)s.", forms=_forms(keyword))
        return KOfN(tuple(map(_part, items[1:])), _whole(read_value(items[0])))
    parts, ageing = tuple(map(_part, items)), values.get("ageing", 0.0)
    if keyword == "sliding":
        if len(parts) != 1 or parts[0].count != 1:
            raise Refusal("A sliding reserve takes exactly one unit. Write %(forms)s.", forms=_forms(keyword))
        working, spares = map(_whole, _require(keyword, ("working", "spares"), values))
        return Sliding(parts[0].life, working, spares, ageing)
    if keyword == "standby":
        return Standby(parts, ageing)
    return Series(parts) if keyword == "series" else Parallel(parts)
