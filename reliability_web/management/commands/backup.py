from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from reliability_web.backups.saving import back_up
from reliability_web.management.secret_check import mismatch


class Command(BaseCommand):
    help = "Writes the whole site, with its attachments and secrets, to one file. The site may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="such as site.zip; an earlier backup is replaced")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = back_up(file)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        except DatabaseError as error:
            raise CommandError(f"Cannot read the database: {error}") from None
        self.stdout.write(f"Saved {sum(manifest.rows.values())} rows to {file}.")
        self.stdout.write("Keep it private: it holds the students' work and the site's secrets.")
        with suppress(DatabaseError):  # an earlier release's database has no fingerprint
            if message := mismatch():
                self.stderr.write(f"The backup holds the wrong secret. {message}\nThen make it again.")
