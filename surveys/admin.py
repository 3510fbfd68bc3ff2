"""Django's admin is for the site's administrators, and shows accounts but no program's data."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm
from django.contrib.auth.models import Group

from surveys.models import Membership, User

admin.site.site_header = admin.site.site_title = "Escapement accounts"
admin.site.unregister(Group)


class _PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password2"].help_text = "Enter it again. Saving ends this person's API tokens."


@admin.register(User)
class AccountAdmin(UserAdmin):  # type: ignore[type-arg]
    change_password_form = _PasswordForm


@admin.register(Membership)
class MembershipAdmin(admin.ModelAdmin[Membership]):
    list_display = ["user", "program", "role"]
    list_filter = ["program", "role"]
