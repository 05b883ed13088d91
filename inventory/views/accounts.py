"""Signing in, passwords, and the first administrator."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from ..access import signed_in
from ..forms.accounts import AccountForm, ChangePasswordForm, NewPasswordForm, OwnDetailsForm
from ..operations import first_start, password_links, throttling
from .pages import go_back

_FORM_PAGE = "accounts/form.html"


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "title": _("Signing in"),
            "submit": _("Sign in"),
            "has_administrator": bool(first_start.first_administrator()),
        }


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = _FORM_PAGE
    form_class = ChangePasswordForm
    extra_context = {"title": _("Change password"), "submit": _("Save the password")}
    success_url = reverse_lazy("home")
    success_message = _("The password is changed, and your other sessions are signed out.")


class SetNewPassword(auth_views.PasswordResetConfirmView):
    template_name = _FORM_PAGE
    form_class = NewPasswordForm
    success_url = reverse_lazy("login")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if not self.validlink:
            advice = _("It has been used or is more than a day old. Ask for a new one.")
            return {"title": _("This link no longer works"), "intro": advice}
        return super().get_context_data(**kwargs) | {
            "title": _("A new password for %(username)s") % {"username": self.user},
            "submit": _("Save the password"),
        }

    def form_valid(self, form: Any) -> HttpResponse:
        throttling.unlock(form.user)
        messages.success(self.request, _("The password is saved. Sign in with it."))
        return super().form_valid(form)


def own_details(request: HttpRequest) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = OwnDetailsForm(posted, instance=signed_in(request))
    if form.is_valid():
        form.instance.save(update_fields=OwnDetailsForm.Meta.fields)
        messages.success(request, _("Saved."))
        return go_back(request, "/")
    page = {
        "title": _("Name and e-mail"),
        "intro": _("Your name is recorded as the author of the reports that you issue."),
        "form": form,
        "submit": _("Save"),
    }
    return render(request, _FORM_PAGE, page)


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    page: dict[str, Any] = {"title": _("Forgot your password?")}
    form = PasswordResetForm(request.POST if request.method == "POST" else None)
    if not settings.EMAIL_HOST:
        page["intro"] = _(
            "This installation sends no e-mail. Ask your administrator for a link to set a new "
            "password. An administrator who has lost their own runs “diesel-inventory "
            "reset_password” with their user name on the server."
        )
    elif form.is_valid():
        for user in form.get_users(form.cleaned_data["email"]):
            password_links.mail_reset_link(user)
        page["intro"] = _(
            "If an account has this address, a link is on its way there. If nothing comes in a "
            "few minutes, look in the spam folder or ask your administrator for a link."
        )
    else:
        page |= {
            "intro": _("Enter the address of your account to get a link for a new password."),
            "form": form,
            "submit": _("Send the link"),
        }
    return render(request, _FORM_PAGE, page)


@login_not_required
@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not first_start.is_open(token):
        return _spent_setup_link(request)
    form = AccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        page = {
            "title": _("Create the administrator"),
            "intro": _(
                "This is your own account. Besides the everyday work, it can edit the reference "
                "tables and manage users."
            ),
            "form": form,
            "submit": _("Create and sign in"),
        }
        return render(request, _FORM_PAGE, page)
    with transaction.atomic():
        if not first_start.use_up(token):
            return _spent_setup_link(request)
        form.instance.is_staff = form.instance.is_superuser = True
        administrator = form.save()
    if settings.DEMO_WANTED:
        from ..demo import add_demo

        add_demo(administrator)
    login(request, administrator)
    return redirect("home")


def _spent_setup_link(request: HttpRequest) -> HttpResponse:
    page = {
        "title": _("This link no longer works"),
        "intro": _("The administrator has been created, or the link was not copied in full."),
    }
    return render(request, _FORM_PAGE, page, status=404)
