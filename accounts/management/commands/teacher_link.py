from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts import teachers
from accounts.models import User


class Command(BaseCommand):
    help = "Prints a one-time link that adds a teacher or, given a teacher's login, sets a new password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("login", nargs="?", help="the teacher who has forgotten the password")
        parser.add_argument("--url", default=settings.SITE_URL or "http://127.0.0.1:8000", help="the site's address")

    def handle(self, *args: Any, login: str | None, url: str, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        user = User.objects.with_login(login).filter(is_teacher=True).first() if login else None
        if login and user is None:
            known = User.objects.filter(is_teacher=True).order_by("username").values_list("username", flat=True)
            raise CommandError(f"No teacher has the login {login!r}. Teachers: {', '.join(known) or 'none yet'}.")
        self.stdout.write(url.rstrip("/") + teachers.issue_link(user))
