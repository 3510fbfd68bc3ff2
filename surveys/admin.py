"""Django's admin is for the site's administrators, and shows accounts but no program's data."""

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group

from surveys.models import Membership, User

admin.site.site_header = admin.site.site_title = "Escapement accounts"
admin.site.unregister(Group)
admin.site.register(User, UserAdmin)


@admin.register(Membership)
class MembershipAdmin(admin.ModelAdmin[Membership]):
    list_display = ["user", "program", "role"]
    list_filter = ["program", "role"]
