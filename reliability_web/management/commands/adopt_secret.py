from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from reliability_web.management.secret_check import adopt_secret


class Command(BaseCommand):
    help = "Makes this data folder's variant_secret the site's. Issued variants stay; the others are drawn from it."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        adopt_secret()
        self.stdout.write(
            "The site now goes with this variant_secret. Give every other machine a copy, and restart it."
        )
