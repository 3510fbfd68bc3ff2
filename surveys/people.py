"""Programs, accounts and roles."""

import secrets

from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.text import slugify

from surveys.models import ApiToken, Membership, Program, Role, User
from surveys.sheets.problems import refusal

FIRST_ADMIN = "admin"
FIRST_PROGRAM = "My program"
EXAMPLES_PROGRAM = "examples"


def new_password() -> str:
    """Easy to read aloud and to type on a phone."""
    return "-".join(get_random_string(4, "abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4))


def make_program(name: str, admin: User | None = None) -> Program:
    base = slugify(name)[:100] or "program"
    slug = next(
        s
        for n in range(1, 10**6)
        if not Program.objects.filter(slug=(s := base if n == 1 else f"{base}-{n}")).exists()
    )
    program = Program.objects.create(name=name, slug=slug)
    if admin:
        Membership.objects.create(program=program, user=admin, role=Role.ADMIN)
    return program


def first_program() -> Program:
    return Program.objects.filter(slug=slugify(FIRST_PROGRAM)).first() or make_program(
        FIRST_PROGRAM
    )


@transaction.atomic
def make_first_admin() -> str | None:
    """The new admin's password, or None if the site has an administrator already."""
    if (
        User.objects.filter(is_superuser=True).exists()
        or User.objects.filter(username=FIRST_ADMIN).exists()
    ):
        return None
    password = new_password()
    admin = User.objects.create_superuser(FIRST_ADMIN, password=password)
    first_program()
    for program in Program.objects.filter(memberships=None):  # made at the command line
        Membership.objects.create(program=program, user=admin, role=Role.ADMIN)
    return password


@transaction.atomic
def set_role(membership: Membership, role: str | None) -> None:
    """Change a role, or with None remove the person from the program."""
    admins = Membership.objects.select_for_update().filter(
        program=membership.program, role=Role.ADMIN
    )
    if role != Role.ADMIN and list(admins) == [membership]:
        raise refusal("last-admin", "A program needs an admin. Make someone else one first.")
    if role is None:
        membership.delete()
    else:
        membership.role = role
        membership.save()


def may_reset_password(admin: User, user: User) -> bool:
    """Only if that opens no program that the admin does not already run."""
    run_by_admin = Program.objects.filter(memberships__user=admin, memberships__role=Role.ADMIN)
    elsewhere = user.memberships.exclude(program__in=run_by_admin).exists()
    return user != admin and not (elsewhere or user.is_staff or user.is_superuser)


def reset_password(user: User) -> str:
    password = new_password()
    user.set_password(password)
    user.save()
    return password


def make_token(user: User, name: str) -> str:
    key = secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, name=name, digest=ApiToken.digest_of(key))
    return key
