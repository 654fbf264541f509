from collections.abc import Iterator
from contextlib import contextmanager


class Refusal(Exception):
    """Input that cannot be worked with, and why.

    `message` is an English template such as "At most %(limit)s units". It is also the key of its translations, so
    write it as a literal. `field` names the input at fault, where the raiser knows it.
    """

    def __init__(self, message: str, /, *, field: str = "", **params: object) -> None:
        super().__init__(message % params if params else message)
        self.message = message
        self.field = field
        self.params = params


@contextmanager
def overflow_refused() -> Iterator[None]:
    try:
        yield
    except ArithmeticError as error:
        raise beyond_floats() from error


def beyond_floats() -> Refusal:
    return Refusal("These numbers are too large or too small to work with.")
