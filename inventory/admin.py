"""Users in the Django admin. Plant data is not there: only members may see it."""

from typing import Any

from axes import admin as axes_admin
from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.admin import GroupAdmin, UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_tasks_db import admin as tasks_admin

from .operations import password_links, throttling

admin.site.unregister([Group, User])
admin.site.unregister(tasks_admin.DBTaskResult)  # a failure's traceback may quote plant data
# Half translated, and two are always empty; the users' own page lifts a lock-out.
admin.site.unregister([axes_admin.AccessAttempt, axes_admin.AccessFailureLog, axes_admin.AccessLog])


@admin.register(Group)
class AccountGroupAdmin(GroupAdmin):
    filter_horizontal = ()  # its script makes markup that screen readers cannot use


@admin.register(User)
class AccountAdmin(UserAdmin):
    filter_horizontal = ()
    list_display = ["username", "email", "is_active", "is_superuser", "last_login"]
    actions = ["make_password_links", "unlock"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        """Django's own heading is ungrammatical in Russian."""
        return super().changelist_view(request, {"title": capfirst(self.opts.verbose_name_plural)})

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser

    def has_change_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Whoever can set a password can become its owner."""
        return request.user.is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """History and issued reports name their authors, so an account is made inactive instead."""
        return False

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> Any:
        """An administrator cannot shut themselves out, so there is always one left."""
        own = ["is_active", "is_staff", "is_superuser"] if obj == request.user else []
        return ["last_login", "date_joined", *own]

    @admin.action(description=_("Make a link for setting a new password"), permissions=["change"])
    def make_password_links(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            path = password_links.reset_path(user)
            link = (settings.PUBLIC_URL or request.build_absolute_uri("/")[:-1]) + path
            advice = _("Pass this link to %(username)s. It works once, within a day:")
            text = format_html("{} <code>{}</code>", advice % {"username": user}, link)
            self.message_user(request, text, messages.SUCCESS)
            self.log_change(request, user, "Made a link for setting a new password.")

    @admin.action(description=_("Forget failed attempts to sign in"), permissions=["change"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            throttling.unlock(user)
        self.message_user(request, _("They can sign in again."), messages.SUCCESS)
