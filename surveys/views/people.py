"""Accounts, programs and the people in them."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LogoutView
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from surveys import people
from surveys.access import ADMINISTER, Request, find_program
from surveys.changes.writing import save
from surveys.forms.people import PersonForm, ProgramForm, RoleForm, TokenForm
from surveys.models import Membership, User
from surveys.views.base import form_page, posted, reporting

_NOT_YOURS_TO_RESET = (
    "You can give a new password only to an account that your program made, that has never left "
    "it, and that is in no one else's program. Ask the site's administrator."
)


class SignOut(LogoutView):
    def post(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        """The cookie tells the sign-in page to clear positions of redds from this device."""
        response = super().post(request, *args, **kwargs)
        response.set_cookie("signed_out", "1", max_age=60, samesite="Lax", httponly=True)
        return response


@never_cache
def account(request: Request) -> HttpResponse:
    form = TokenForm(posted(request))

    def act() -> HttpResponse:
        key = people.make_token(request.user, form.cleaned_data["name"])
        return render(
            request,
            "accounts/secret.html",
            {"title": "Your new API token", "secret": key, "back": "/account/"},
        )

    memberships = request.user.memberships.select_related("program").order_by("program__name")
    return form_page(
        request,
        form,
        act,
        "Your account",
        "Make a token",
        "accounts/account.html",
        memberships=memberships,
    )


@require_POST
def revoke_token(request: Request, pk: int) -> HttpResponse:
    get_object_or_404(request.user.tokens, pk=pk).delete()
    messages.success(request, "The token no longer works.")
    return redirect("account")


def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, posted(request))
    form.fields["new_password1"].help_text = "At least 8 characters, and not a common one."
    form.fields["new_password2"].help_text = ""

    def act() -> HttpResponse:
        update_session_auth_hash(request, form.save())
        messages.success(
            request, "Your password is changed. Any API tokens that you had no longer work."
        )
        return redirect("account")

    intro = "This signs you out on other devices, and ends all your API tokens."
    return form_page(request, form, act, "Change your password", "Change password", intro=intro)


@require_POST
def accept_invitation(request: Request, pk: int) -> HttpResponse:
    invitation = get_object_or_404(request.user.invitations, pk=pk)
    with reporting(request, f"You have joined {invitation.program}."):
        people.accept(invitation)
    return redirect("home")


@require_POST
def decline_invitation(request: Request, pk: int) -> HttpResponse:
    invitation = get_object_or_404(request.user.invitations, pk=pk)
    invitation.delete()
    messages.success(request, f"You have declined to join {invitation.program}.")
    return redirect("home")


def new_program(request: Request) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied("Only the site's administrator can add a program.")
    form = ProgramForm(posted(request))
    return form_page(
        request,
        form,
        lambda: redirect("program", people.make_program(form.instance.name, request.user).slug),
        "New program",
    )


def program(request: Request, program: str) -> HttpResponse:
    found = find_program(request.user, program, ADMINISTER)
    form = ProgramForm(posted(request), instance=found)

    def act() -> HttpResponse:
        if form.has_changed():
            save(found, request.user)
        return redirect("program", found.slug)

    members = found.memberships.select_related("user").order_by("user__username")
    return form_page(
        request,
        form,
        act,
        found.name,
        template="accounts/program.html",
        program=found,
        members=members,
        invitations=found.invitations.select_related("user"),
    )


@never_cache
def add_person(request: Request, program: str) -> HttpResponse:
    found = find_program(request.user, program, ADMINISTER)
    form = PersonForm(found, posted(request))

    @transaction.atomic
    def act() -> HttpResponse:
        role = form.cleaned_data["role"]
        if form.person:
            people.invite(found, form.person, role, request.user)
            messages.success(
                request, f"{form.person.username} is invited, and can accept on signing in."
            )
            return redirect("program", found.slug)
        names = {name: form.cleaned_data[name] for name in ("username", "first_name", "last_name")}
        person = people.make_account(found, role, request.user, **names)
        return new_password(request, person, reverse("program", args=[program]))

    return form_page(request, form, act, f"Add a person to {found}", "Add")


@require_POST
def withdraw_invitation(request: Request, program: str, pk: int) -> HttpResponse:
    get_object_or_404(find_program(request.user, program, ADMINISTER).invitations, pk=pk).delete()
    messages.success(request, "The invitation is withdrawn.")
    return redirect("program", program)


def member(request: Request, program: str, pk: int) -> HttpResponse:
    membership = _membership(request, program, pk)
    form = RoleForm(posted(request), initial={"role": membership.role})

    def act() -> HttpResponse:
        people.set_role(membership, form.cleaned_data["role"])
        return redirect("home") if membership.user == request.user else redirect("program", program)

    may_reset = people.may_reset_password(request.user, membership.user)
    return form_page(
        request,
        form,
        act,
        str(membership.user),
        template="accounts/member.html",
        membership=membership,
        may_reset=may_reset,
        why_not="" if membership.user == request.user else _NOT_YOURS_TO_RESET,
    )


@require_POST
def remove_member(request: Request, program: str, pk: int) -> HttpResponse:
    membership = _membership(request, program, pk)
    with reporting(request, f"{membership.user} is no longer in the program."):
        people.set_role(membership, None)
    return redirect("home") if membership.user == request.user else redirect("program", program)


@require_POST
@never_cache
def reset_password(request: Request, program: str, pk: int) -> HttpResponse:
    membership = _membership(request, program, pk)
    if not people.may_reset_password(request.user, membership.user):
        raise PermissionDenied(_NOT_YOURS_TO_RESET)
    note = "Their old password, and any API tokens that they had, no longer work."
    return new_password(request, membership.user, reverse("program", args=[program]), note)


def _membership(request: Request, program: str, pk: int) -> Membership:
    return get_object_or_404(find_program(request.user, program, ADMINISTER).memberships, pk=pk)


def new_password(request: Request, person: User, back: str, note: str = "") -> HttpResponse:
    context = {
        "title": f"Password for {person.username}",
        "secret": people.reset_password(person),
        "note": note,
        "back": back,
    }
    return render(request, "accounts/secret.html", context)
