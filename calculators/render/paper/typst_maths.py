"""Formulas as pandoc writes them for typst: checked to hold no code, and cut where a line may break."""

import re

TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|\\u\{\w+\}|\\.|[A-Za-z][A-Za-z.]*|//|/\*|.', re.DOTALL)
# The only code that pandoc itself puts in a formula. What follows an opening `[` is checked like the rest.
OWN_CODE = re.compile(
    r"#(?:h\(-?[\d.]+em\)|scale\(x: \d+%, y: \d+%\)(?=\[)|hide(?=\[)|box\(stroke: black, inset: 3pt, (?=\[\$)|none\b)"
)
# Within those square brackets a quote opens no string, so strings cannot be trusted to hide what is in them.
MARKUP = re.compile(r"#(?:scale|hide|box)")
UNSAFE_IN_MARKUP = re.compile(r"[#$`@<\[\]\\]|//|/\*|std")
SIGNS = {"=", "approx", "+", "-", "dot.op", "times", "<", ">", "lt.eq", "gt.eq"}
UNSEEN_GAP = "/**/"
BRACKETS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def checked(written: str) -> str | None:
    """The formula without its dollars; None if pandoc could not convert it, or if it could reach beyond mathematics."""
    if not (written.startswith("$") and written.endswith("$")):
        return None
    formula = written[1:-1]
    has_markup = bool(MARKUP.search(formula))
    for match in TOKEN.finditer(formula):
        token = match[0]
        is_code = token == "#" and not OWN_CODE.match(formula, match.start())
        is_loose_string = has_markup and token.startswith('"') and UNSAFE_IN_MARKUP.search(token)
        if is_code or is_loose_string or token in ('"', "//", "/*") or token.split(".")[0] == "std":
            return None
    return formula


def terms(formula: str) -> list[str]:
    """Each but the last ends with a sign. Typst would print the spaces beside text, which mean nothing in TeX."""
    found, depth, previous, gap = [""], 0, "=", False
    for token in TOKEN.findall(formula):
        if depth == 0 and token in ("&", "\\\n"):  # its author has broken the lines
            return [formula]
        if token == " ":
            found[-1] += " " if previous in ("/", "*", "\\\n") else UNSEEN_GAP
        else:
            found[-1] += "& quad " if token == "&" and "cases(" in formula else token
            if gap and depth == 0 and token in SIGNS and previous not in (*SIGNS, r"\(", r"\["):
                found.append("")
            depth += BRACKETS.get(token, 0)
            previous = token
        gap = token == " "
    return found
