from django import forms
from django.utils.translation import gettext

from ..models import ApiToken


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name"]

    def clean_name(self) -> str:
        """Also keeps a reload of the page from issuing a second token."""
        name = " ".join(self.cleaned_data["name"].split())
        if any(token.name == name for token in self.instance.user.api_tokens.all()):
            raise forms.ValidationError(gettext("You already have a token of this name."))
        return name
