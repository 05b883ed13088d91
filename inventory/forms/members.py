from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Membership, Organisation, Role
from .base import RecordForm, Section, SectionedForm

ROLES_HINT = _(
    "A viewer reads and downloads. An engineer also edits and issues reports. "
    "An owner also manages members and may delete the organisation."
)


def last_owner_refusal(membership: Membership) -> str:
    owners = membership.organisation.memberships.filter(role=Role.OWNER)
    if list(owners.values_list("pk", flat=True)) == [membership.pk]:
        return gettext("An organisation needs an owner. Make someone else an owner first.")
    return ""


class NewMemberForm(SectionedForm, forms.Form):
    username = forms.CharField(
        label=_("User name"),
        required=False,
        max_length=150,
        help_text=_("Leave empty to get a link that invites someone without an account."),
    )
    role = forms.TypedChoiceField(
        label=_("Role"), choices=Role.choices, coerce=int, initial=Role.ENGINEER
    )
    sections = [Section(_("Add a member"), ["username role"], hint=ROLES_HINT)]

    def __init__(self, organisation: Organisation, *args: Any):
        super().__init__(*args)
        self.organisation = organisation

    def clean_username(self) -> User | None:
        name = self.cleaned_data["username"]
        if not name:
            return None
        user = User.objects.filter(username=name, is_active=True).first()
        if user is None:
            raise ValidationError(gettext("There is no such user. Check the name, or invite them."))
        if self.organisation.memberships.filter(user=user).exists():
            raise ValidationError(gettext("This user is a member already."))
        return user


class RoleForm(RecordForm):
    sections = [Section("", ["role"], hint=ROLES_HINT)]

    class Meta:
        model = Membership
        fields = ["role"]

    def clean_role(self) -> int:
        role: int = self.cleaned_data["role"]
        if role != Role.OWNER and (refusal := last_owner_refusal(self.instance)):
            raise ValidationError(refusal)
        return role


class SignUpForm(SectionedForm, UserCreationForm):
    class Meta(UserCreationForm.Meta):
        fields = ("username", "last_name", "first_name", "email")
