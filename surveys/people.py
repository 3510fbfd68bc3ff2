"""Programs, accounts and roles."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.text import slugify

from surveys.changes.writing import sign
from surveys.models import ApiToken, Invitation, Membership, Program, Role, User
from surveys.sheets.problems import refusal

FIRST_ADMIN = "admin"
FIRST_PROGRAM = "My program"
EXAMPLES_PROGRAM = "examples"

# How a membership began, as its history keeps it. These are stored, so never reword them.
_MADE_THE_ACCOUNT = "Made the account"
_ACCEPTED = "Accepted an invitation"
# Release 0.1.0 and scripts give no reason. An account that they make joins in the same moment.
_SAME_MOMENT = timedelta(seconds=1)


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
def make_account(
    program: Program, role: str, admin: User, *, username: str, first_name: str, last_name: str
) -> User:
    """A new account in the program. It has no password yet."""
    user = User.objects.create_user(username, first_name=first_name, last_name=last_name)
    sign(Membership(program=program, user=user, role=role), admin, _MADE_THE_ACCOUNT).save()
    return user


def invite(program: Program, user: User, role: str, admin: User) -> None:
    """A second invitation takes the place of the first, so nobody accepts a role unseen."""
    with transaction.atomic():
        program.invitations.filter(user=user).delete()
        Invitation.objects.create(program=program, user=user, role=role, invited_by=admin)


@transaction.atomic
def accept(invitation: Invitation) -> None:
    program, user = invitation.program, invitation.user
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise refusal("no-invitation", "This invitation is no longer open.")
    if not program.memberships.filter(user=user).exists():
        sign(Membership(program=program, user=user, role=invitation.role), user, _ACCEPTED).save()


@transaction.atomic
def set_role(membership: Membership, role: str | None) -> None:
    """Change a role, or with None remove the person from the program."""
    admins = Membership.objects.select_for_update().filter(
        program=membership.program, role=Role.ADMIN
    )
    if role != Role.ADMIN and list(admins) == [membership]:
        raise refusal("last-admin", "A program needs an admin. Make someone else one first.")
    invitations = membership.program.invitations
    if role != Role.ADMIN:  # or someone who is no longer an admin could still let people in
        invitations.filter(invited_by=membership.user).delete()
    if role is None:
        invitations.filter(user=membership.user).delete()
        membership.delete()
    else:
        membership.role = role
        membership.save()


def may_reset_password(admin: User, user: User) -> bool:
    """Only for an account that the admin's program made, and that opens no one else's program."""
    if user == admin or user.is_staff or user.is_superuser:
        return False
    run_by_admin = Program.objects.filter(memberships__user=admin, memberships__role=Role.ADMIN)
    elsewhere = user.memberships.exclude(program__in=run_by_admin).exists()
    return not elsewhere and _is_still_with_its_maker(user)


def _is_still_with_its_maker(user: User) -> bool:
    """Whether a program made the account, and it has never left. After that it is its owner's."""
    first = Membership.history.filter(user=user).order_by("history_id").first()
    if first is None or not user.memberships.filter(pk=first.id, program=first.program_id).exists():
        return False
    if first.history_change_reason:
        return bool(first.history_change_reason == _MADE_THE_ACCOUNT)
    return bool(abs(first.history_date - user.date_joined) < _SAME_MOMENT)


@transaction.atomic
def reset_password(user: User) -> str:
    """It ends their sign-ins and tokens, and their invitations: those were not meant for an admin."""
    password = new_password()
    user.set_password(password)
    user.save()
    user.invitations.all().delete()
    return password


def make_token(user: User, name: str) -> str:
    key = secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, name=name, digest=ApiToken.digest_of(key))
    return key
