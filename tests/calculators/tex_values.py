"""Works out a formula with the numbers put in, as a reader with a pocket calculator would."""

import math
import re

from lark import Lark, Tree, UnexpectedInput
from scipy import special

PARSER = Lark(
    r"""
    ?start: sum
    ?sum: series | sum "+" series -> add | sum "-" series -> subtract | "-" series -> negate
    ?series: product | over | product "\\cdot"? over -> multiply
    over: (SUM | PRODUCT) "_" "{" INDEX "=" sum "}" "^" atom series
    ?product: power | product "\\cdot"? power -> multiply | product "/" power -> divide
    ?power: atom | atom "^" atom -> raise | atom "!" -> factorial
    ?atom: NUMBER | INDEX | CONSTANT | "(" sum ")" | "{" sum "}"
        | "\\frac" "{" sum "}" "{" sum "}" -> divide
        | "\\sqrt" ("[" sum "]")? "{" sum "}" -> root
        | "\\lceil" sum "\\rceil" -> ceiling
        | "\\lfloor" sum "\\rfloor" -> floor
        | "[" sum "\\le" sum "\\lt" sum "]" -> between
        | "C_" atom "^" atom -> choose
        | FUNCTION ("(" sum (";" sum)? ")" | NUMBER)
    SUM: "\\sum"
    PRODUCT: "\\prod"
    INDEX: "i" | "j"
    CONSTANT: "e" | "\\pi"
    NUMBER: /\d+(\.\d+)?/
    FUNCTION: /\\(ln|exp|min|max|varphi|Phi(\^\{-1\})?|Gamma(\^2)?|chi\^2)|F_\{\\chi\^2\}/
    %ignore /\s|\\[ ,;]|\\left|\\right/
    """,
    parser="lalr",
)
CONSTANTS = {"e": math.e, r"\pi": math.pi}
FUNCTIONS = {
    r"\ln": math.log,
    r"\exp": math.exp,
    r"\min": min,
    r"\max": max,
    r"\varphi": lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi),
    r"\Phi": special.ndtr,
    r"\Phi^{-1}": special.ndtri,
    r"\Gamma": lambda a, x=0: math.gamma(a) * special.gammaincc(a, x),
    r"\Gamma^2": lambda a: math.gamma(a) ** 2,
    r"\chi^2": lambda level, freedom: special.chdtri(freedom, 1 - level),
    r"F_{\chi^2}": lambda x, freedom: special.chdtr(freedom, x),
}
RULES = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "negate": lambda a: -a,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "raise": lambda a, b: a**b,
    "factorial": lambda a: math.gamma(a + 1),
    "root": lambda *args: args[-1] ** (1 / (args[0] if len(args) > 1 else 2)),
    "ceiling": lambda a: math.ceil(round(a, 9)),
    "floor": lambda a: math.floor(round(a, 9)),
    "between": lambda low, x, high: low <= x < high,
    "choose": special.comb,
    "atom": lambda function, *args: function(*args),
}


def value_of(tex):
    """None if it is no plain arithmetic: an integral, a derivative, or a formula with symbols left in it."""
    try:
        return _value(PARSER.parse(re.sub(r"\\ln(\\frac\{[^}]*\}\{[^}]*\})", r"\\ln(\1)", tex)), CONSTANTS | FUNCTIONS)
    except UnexpectedInput:
        return None


def _value(node, names):
    if not isinstance(node, Tree):
        return float(node) if node.type == "NUMBER" else names[node]
    if node.data != "over":
        return RULES[node.data](*(_value(child, names) for child in node.children))
    sign, index, first, last, body = node.children
    indices = range(round(_value(first, names)), round(_value(last, names)) + 1)
    return (sum if sign.type == "SUM" else math.prod)(_value(body, names | {index: i}) for i in indices)
