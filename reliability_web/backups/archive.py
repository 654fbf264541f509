"""The backup file: a zip with a manifest, and JSON Lines for each table."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any
from zipfile import BadZipFile, ZipFile

from django.core.management.base import CommandError
from pydantic import BaseModel, StringConstraints

FORMAT = "reliability-backup"
VERSION = 1
MANIFEST = "manifest.json"
# What zipfile, json and pydantic raise for a broken file. RuntimeError is for an encrypted one.
DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)

Secret = Annotated[str, StringConstraints(min_length=1)]


class Secrets(BaseModel):
    """Each is named as its file in the data folder."""

    secret_key: Secret
    variant_secret: Secret


class Manifest(BaseModel):
    format: str = FORMAT
    version: int = VERSION
    made_at: datetime
    migrations: list[tuple[str, str]]  # every applied one, as app and name
    rows: dict[str, int]  # by table
    secrets: Secrets


def member_name(table: str) -> str:
    return f"tables/{table}.jsonl"


def rows_in(archive: ZipFile, table: str) -> Iterator[dict[str, Any]]:
    with archive.open(member_name(table)) as lines:
        yield from map(json.loads, lines)


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return _heading(archive).get("format") == FORMAT
    except DAMAGE:
        return False


@contextmanager
def checked(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Reads the file through, which also compares each table with its checksum."""
    if not path.is_file():
        raise CommandError(f"There is no file {path}.")
    if not is_backup(path):
        raise CommandError(f"{path} is not a backup, or is cut short or unreadable. Nothing was changed.")
    with ZipFile(path) as archive:
        heading = _heading(archive)
        if heading.get("version") != VERSION:
            raise CommandError(f"{path} was made by a later release. Upgrade before restoring it.")
        part = MANIFEST
        try:
            manifest = Manifest.model_validate(heading)
            for part, count in manifest.rows.items():
                if sum(isinstance(row, dict) for row in rows_in(archive, part)) != count:
                    raise ValueError(part)
        except DAMAGE:
            raise CommandError(f"{path} is damaged in {part}. Nothing was changed.") from None
        yield archive, manifest


def _heading(archive: ZipFile) -> dict[str, Any]:
    heading = json.loads(archive.read(MANIFEST))
    return heading if isinstance(heading, dict) else {}
