"""Logins and codes are compared as they look, whichever keyboard layout typed them."""

import unicodedata

LOOK_ALIKES = str.maketrans("АВЕЗІКМНОРСТУХ‐‑‒–—−", "ABE3IKMHOPCTYX------")


def folded(text: str) -> str:
    """`text` without differences of case, spacing, dash or script. SQLite cannot fold Cyrillic case itself."""
    return "".join(unicodedata.normalize("NFKC", text).upper().split()).translate(LOOK_ALIKES)
