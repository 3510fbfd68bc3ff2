"""Nobody joins a program unasked, and an admin controls only accounts that their program made."""

from datetime import timedelta

import pytest
from django.utils import timezone

from surveys import people
from surveys.models import Invitation, Membership, User
from tests.conftest import PASSWORD

RIVER, COAST = "/programs/river-office/", "/programs/coast-office/"


@pytest.fixture
def admin(program_admin, signed_in):
    return signed_in(program_admin)


@pytest.fixture
def seasonal(db):
    """Has an account, and is in no program."""
    return User.objects.create_user("seasonal", password=PASSWORD, first_name="Unlisted")


@pytest.fixture
def made(admin):
    """An account that River Office made."""
    admin.post(f"{RIVER}people/new/", {"username": "boat-3", "role": "crew"})
    return User.objects.get(username="boat-3")


def invite(admin, user, program=RIVER, role="crew"):
    form = {"username": user.username, "role": role, "has_account": "on"}
    admin.post(f"{program}people/new/", form)
    return f"/account/invitations/{user.invitations.last().pk}/"


def can_reset(admin, user, program=RIVER):
    membership = user.memberships.get(program__slug=program.split("/")[2])
    page, before = f"{program}people/{membership.pk}/", user.password
    offered = "Give a new password" in admin.get(page).text
    status = admin.post(f"{page}reset/").status_code
    user.refresh_from_db()
    assert offered == (status == 200) == (user.password != before)
    return offered


def test_an_invitation_gives_nothing_until_it_is_accepted(admin, seasonal, season, signed_in):
    path, person = invite(admin, seasonal, role="biologist"), signed_in(seasonal)
    assert person.get(season.get_absolute_url()).status_code == 404
    assert "invited as biologist" in admin.get(RIVER).text
    assert "Unlisted" not in admin.get(RIVER).text
    assert admin.post(f"{path}accept/").status_code == 404
    for page in ("/", "/rivers/", "/account/"):
        assert f"{path}accept/" in person.get(page).text
    assert "You have joined River Office" in person.post(f"{path}accept/", follow=True).text
    assert person.get(f"{season.get_absolute_url()}review/").status_code == 200
    assert not Invitation.objects.exists()
    assert not can_reset(admin, seasonal)


@pytest.mark.parametrize("end", ["declined", "withdrawn", "replaced", "its sender is removed"])
def test_an_invitation_that_has_ended_cannot_be_accepted(
    admin, program_admin, biologist, seasonal, signed_in, end
):
    path, person = invite(admin, seasonal), signed_in(seasonal)
    if end == "declined":
        person.post(f"{path}decline/")
    elif end == "withdrawn":
        admin.post(f"{RIVER}invitations/{seasonal.invitations.get().pk}/withdraw/")
    elif end == "replaced":
        invite(admin, seasonal, role="admin")
    else:
        people.set_role(biologist.memberships.get(), "admin")
        people.set_role(program_admin.memberships.get(), None)
    assert person.post(f"{path}accept/").status_code == 404
    assert not seasonal.memberships.exists()


def test_the_program_that_made_an_account_resets_it_until_it_joins_another(
    admin, made, outsider, signed_in
):
    admin.post(f"{RIVER}people/{made.memberships.get().pk}/", {"role": "biologist"})
    assert can_reset(admin, made)
    coast = signed_in(outsider)
    signed_in(made).post(f"{invite(coast, made, COAST)}accept/")
    assert not can_reset(admin, made)
    assert not can_reset(coast, made, COAST)
    people.set_role(made.memberships.get(program__slug="river-office"), None)
    assert not can_reset(coast, made, COAST)


def test_a_reset_does_not_hand_the_admin_another_programs_invitation(
    admin, made, outsider, signed_in
):
    path = invite(signed_in(outsider), made, COAST)
    assert can_reset(admin, made)
    assert signed_in(made).post(f"{path}accept/").status_code == 404


def test_someone_who_is_removed_and_invited_back_keeps_their_account(admin, made, signed_in):
    admin.post(f"{RIVER}people/{made.memberships.get().pk}/remove/")
    path = invite(admin, made)
    assert not made.memberships.exists()
    signed_in(made).post(f"{path}accept/")
    assert not can_reset(admin, made)


@pytest.mark.parametrize("origin", ["the site's administrator", "another program"])
def test_an_account_that_release_0_1_0_added_unasked_cannot_be_reset(
    admin, program, outsider, seasonal, origin
):
    """That release stored a bare membership, whether or not it had just made the account."""
    if origin == "another program":
        coast = outsider.memberships.get().program
        Membership.objects.create(program=coast, user=seasonal, role="crew").delete()
    else:
        seasonal.date_joined = timezone.now() - timedelta(seconds=5)
        seasonal.save()
    Membership.objects.create(program=program, user=seasonal, role="crew")
    assert not can_reset(admin, seasonal)


def test_an_account_that_release_0_1_0_made_for_the_program_can_be_reset(admin, program):
    user = User.objects.create_user("boat-4")
    Membership.objects.create(program=program, user=user, role="crew")
    assert can_reset(admin, user)
