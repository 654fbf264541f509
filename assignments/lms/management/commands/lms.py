from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse
from pylti1p3.registration import Registration

from assignments.lms import keys, registering
from assignments.lms.models import Course, Platform
from calculators.core.refusal import Refusal

ADDRESSES = {"Launch and deep linking": "lti_launch", "Login": "lti_login", "Public keys": "lti_keys"}
BY_HAND = ("issuer", "client_id", "login_url", "token_url", "key_set_url")
OPTIONAL = ("name", "token_audience", "deployment_ids", "other_origins")
MAX_OVERLAP = 365


class Command(BaseCommand):
    help = "Registers learning platforms, such as Moodle, that open the site by LTI 1.3."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        invite = actions.add_parser("invite", help="print a one-time address to paste into the platform")
        invite.add_argument("platform", help="its address, such as https://moodle.example.edu")
        listing = actions.add_parser("list", help="print the site's addresses, the platforms and their courses")
        for each in (invite, listing):
            each.add_argument("--url", default=settings.SITE_URL or "http://127.0.0.1:8000", help="the site's address")
        add = actions.add_parser("add", help="register a platform by hand, or change one")
        for name in BY_HAND:
            add.add_argument(f"--{name.replace('_', '-')}", required=True)
        add.add_argument("--deployment", dest="deployment_ids", action="append", default=[], help="default: any")
        add.add_argument("--origin", dest="other_origins", action="append", default=[], help="another of its hosts")
        add.add_argument("--token-audience", default="", help="default: the token's address")
        add.add_argument("--name", default="", help="what users see; default: its host")
        actions.add_parser("remove", help="forget a platform; accounts and work stay").add_argument("number", type=int)
        actions.add_parser("unlink", help="part a course from its group").add_argument("number", type=int)
        rotate = actions.add_parser("rotate-key", help="sign with a new key from now on")
        rotate.add_argument(
            "--overlap", type=int, default=7, metavar="DAYS", help="how long old public keys stay; 0 after a leak"
        )

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        try:
            if action == "invite":
                self.stdout.write(options["url"].rstrip("/") + registering.issue_link(options["platform"]))
            elif action == "add":
                platform = registering.add(**{name: options[name] for name in BY_HAND + OPTIONAL})
                self.stdout.write(f"Platform {platform.pk} is registered: {platform}")
            elif action == "list":
                self._list(options["url"].rstrip("/"))
            elif action == "rotate-key":
                self._rotate(options["overlap"])
            else:
                self._forget(Platform if action == "remove" else Course, options["number"])
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None

    def _list(self, site: str) -> None:
        for label, route in ADDRESSES.items():
            self.stdout.write(f"{label}: {site}{reverse(route)}")
        self._list_keys()
        for platform in Platform.objects.order_by("pk"):
            self.stdout.write(f"Platform {platform.pk}: {platform}, {platform.issuer}, client {platform.client_id}")
            for course in platform.courses.select_related("group").order_by("pk"):
                self.stdout.write(f"  Course {course.pk}: {course}, group {course.group}")

    def _rotate(self, days: int) -> None:
        if not 0 <= days <= MAX_OVERLAP:
            raise CommandError(f"--overlap is a number of days from 0 to {MAX_OVERLAP}.")
        if not keys.published_keys().exists():
            raise CommandError("The site has no key yet. `lms invite` or `lms add` makes one.")
        keys.replace_key(timedelta(days=days))
        self._list_keys()

    def _list_keys(self) -> None:
        for key in keys.published_keys():
            until = key.published_until
            state = f"replaced, published until {until:%Y-%m-%d %H:%M} UTC" if until else "in use"
            self.stdout.write(f"Key {Registration.get_jwk(key.public_pem)['kid']}: {state}")

    def _forget(self, model: type[Platform] | type[Course], number: int) -> None:
        row = model.objects.filter(pk=number).first()
        if row is None:
            raise CommandError(f"No {model.__name__.lower()} has the number {number}. `lms list` prints the numbers.")
        row.delete()
        self.stdout.write(f"Forgotten: {row}")
