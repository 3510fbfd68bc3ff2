from typing import Any

from django.contrib.auth.management.commands import changepassword


class Command(changepassword.Command):
    help = "Set a user's password. This ends their API tokens."

    def handle(self, *args: Any, **options: Any) -> str:
        return f"{super().handle(*args, **options)}. Any API tokens that they had no longer work."
