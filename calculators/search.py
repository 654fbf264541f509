"""Finding things by a few typed words."""

from collections.abc import Iterable


def matches(query: str, texts: Iterable[object]) -> bool:
    haystack = _folded(" ".join(map(str, texts)))
    # Dropping a long word's ending finds its other Russian and Ukrainian cases.
    return all((word[:-2] if len(word) > 5 else word) in haystack for word in _folded(query).split())


def _folded(text: str) -> str:
    return text.casefold().translate(str.maketrans("ёʼ'", "е’’"))
