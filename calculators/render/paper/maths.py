"""The pages' TeX made fit for pandoc."""


def for_paper(tex: str) -> str:
    return tex.replace("{,}", r"\text{,}")
