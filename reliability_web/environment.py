"""Settings from the environment. django-environ's own readers guess: 1e3 becomes 13, and a mistyped "yes" a no."""

import math
import os
from typing import Any, NoReturn

import environ

OFF = ("", "0", "false", "off", "n", "no")
ENGINES = ("django.db.backends.postgresql", "django.db.backends.sqlite3")


def flag(name: str) -> bool:
    text = os.environ.get(name, "").strip().lower()
    if text not in (*OFF, *environ.Env.BOOLEAN_TRUE_STRINGS):
        refuse(name, "be 1 or 0")
    return text not in OFF


def number(name: str, default: float) -> float:
    try:
        value = float(os.environ.get(name, "").strip().replace(",", ".") or default)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        refuse(name, f"be a number, such as {default:g}")
    return value


def database(name: str) -> dict[str, Any]:
    try:
        config = environ.Env().db(name)
    except ValueError:
        config = {}
    if config.get("ENGINE") not in ENGINES:  # the value is not quoted, since it holds a password
        raise SystemExit(f"{name} must look like postgres://user:password@host/name.")
    return config


def refuse(name: str, rule: str) -> NoReturn:
    raise SystemExit(f"{name} must {rule}, not {os.environ[name]}")
