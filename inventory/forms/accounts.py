from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

_PASSWORD_HINT = _("At least 8 characters, not only digits, and not a common password.")
_EMAIL_HINT = _("Optional. It is used only to reset a forgotten password.")


class _BriefHints(forms.BaseForm):
    """One line in place of Django's list of password rules."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if name.endswith("password1"):
                field.help_text = _PASSWORD_HINT
            elif name.endswith("password2"):
                field.help_text = ""


class AccountForm(_BriefHints, auth_forms.UserCreationForm):
    class Meta(auth_forms.UserCreationForm.Meta):
        fields = ("username", "email")
        widgets = {"username": forms.TextInput({"autocomplete": "username"})}
        help_texts = {
            "username": _("Letters, digits and @ . + - _ with no spaces."),
            "email": _EMAIL_HINT,
        }


class OwnDetailsForm(forms.ModelForm):
    password_now = forms.CharField(
        label=_("Current password"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
        help_text=_("Needed only to change the address."),
    )

    class Meta:
        model = User
        fields = ("first_name", "last_name", "email")
        labels = {"first_name": _("Given names or initials")}
        help_texts = {"email": _EMAIL_HINT}

    def clean_password_now(self) -> None:
        """Whoever sets the address can reset the password, so an open session is not enough."""
        typed = self.cleaned_data["password_now"]
        if "email" in self.changed_data and not self.instance.check_password(typed):
            raise forms.ValidationError(_("Enter your current password to change the address."))


class ChangePasswordForm(_BriefHints, auth_forms.PasswordChangeForm):
    pass


class NewPasswordForm(_BriefHints, auth_forms.SetPasswordForm):
    pass
