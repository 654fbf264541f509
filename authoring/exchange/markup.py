"""Moodle's HTML and formulas as this product's text with `$formulas$`."""

import html
import re

from authoring.exchange.questions import MAX_TEXT, one_line
from calculators.core.refusal import Refusal
from calculators.wording import tex_text

MAX_MARKUP = 10 * MAX_TEXT  # text pasted from a word processor is mostly tags
FORMULA = re.compile(r"\\\((.+?)\\\)|\\\[(.+?)\\\]|\$\$(.+?)\$\$|(?<!\\)\$(?!\s)([^$]+)(?<!\s)\$(?!\d)|\\?\$")
MEDIA = re.compile(r"<(img|table|audio|video|svg|math|object|iframe)\b|@@PLUGINFILE@@|!\[[^][]*]\(", re.IGNORECASE)
KNOWN_TAG = re.compile(r"</(p|b|i|u|em|strong|span|div|sub|sup|li)>|<br\s*/?>|&(\w+|#\d+);", re.IGNORECASE)
BREAK = re.compile(r"</?(p|br|div|li)\b[^<>]*>", re.IGNORECASE)
INDEX = re.compile(r"<(sub|sup)\b[^<>]*>(.*?)</\1>", re.IGNORECASE)
# The standard HTML parser raises on some broken tags and takes quadratic time on others. The result is never markup.
TAG = re.compile(r"<!--.*?(?:-->|$)|<[/!?A-Za-z][^<>]*>")
ENDLESS_ENTITY = re.compile(r"&#[0-9]{20,};?")  # `int` would refuse its digits


def from_moodle(text: str, markup: str = "plain") -> str:
    """`markup` is one of Moodle's text formats. All but `plain` may hold HTML."""
    text = one_line(text)
    _check_length(text, MAX_MARKUP)
    if markup != "plain" and MEDIA.search(text):
        raise Refusal("A question cannot hold a picture, a table or a recording.")
    if markup == "html" or (markup != "plain" and KNOWN_TAG.search(text)):
        text = _without_html(INDEX.sub(_index, BREAK.sub(" ", text)))
    _check_length(one_line(text), 2 * MAX_TEXT)  # the marks of formulas may yet shrink
    return one_line(FORMULA.sub(_formula, text))


def _check_length(text: str, most: int) -> None:
    if len(text) > most:
        raise Refusal("A text of the question is longer than %(most)s characters.", most=MAX_TEXT)


def _without_html(text: str) -> str:
    return html.unescape(ENDLESS_ENTITY.sub("\N{REPLACEMENT CHARACTER}", TAG.sub("", text)))


def _index(match: re.Match[str]) -> str:
    """Without its tag, 10<sup>3</sup> would read as 103."""
    sign = "_" if match[1].lower() == "sub" else "^"
    return html.escape(rf"\({{}}{sign}{{{tex_text(_without_html(match[2]))}}}\)")


def _formula(match: re.Match[str]) -> str:
    return f"${match[match.lastindex].strip()}$" if match.lastindex else r"\$"
