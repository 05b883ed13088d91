"""A user's own API tokens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from ..access import signed_in
from ..forms.tokens import TokenForm
from ..models import ApiToken


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    own = ApiToken.objects.filter(user=user)
    if "revoke" in request.POST:
        for token in own:
            if str(token.pk) == request.POST["revoke"]:
                token.delete()
                messages.success(request, gettext("Revoked: %(name)s.") % {"name": token.name})
        return redirect("tokens")
    form = TokenForm(
        request.POST if request.method == "POST" else None, instance=ApiToken(user=user)
    )
    secret = ""
    if form.is_valid():
        # Shown in this answer, with no redirect: a message would put it in a cookie.
        secret = ApiToken.issue(user, form.cleaned_data["name"])
        form = TokenForm()
    context = {
        "form": form,
        "tokens": own,
        "secret": secret,
        "address": request.build_absolute_uri("/api/v1/sites"),
    }
    return render(request, "exchange/tokens.html", context)
