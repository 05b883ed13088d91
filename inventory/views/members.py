import datetime
import secrets

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ..access import get_record, lock, signed_in
from ..forms.members import NewMemberForm, RoleForm, SignUpForm, last_owner_refusal
from ..models import Invitation, Membership, Organisation, Role
from ..models.tokens import secret_digest
from .editing import delete_record, edit_record, writing
from .pages import render_page

INVITATION_LIFE = datetime.timedelta(days=7)


@never_cache
def members(request: HttpRequest, pk: int) -> HttpResponse:
    posted = request.method == "POST"
    role = Role.OWNER if posted else Role.VIEWER
    organisation = get_record(signed_in(request), Organisation, pk, role)
    form = NewMemberForm(organisation, request.POST if posted else None)
    link = ""
    if posted:
        with transaction.atomic():
            lock(organisation)
            if form.is_valid():
                user, new_role = form.cleaned_data["username"], form.cleaned_data["role"]
                if user:
                    organisation.memberships.create(user=user, role=new_role)
                    messages.success(request, gettext("Saved."))
                    return redirect("members", pk)
                token = secrets.token_urlsafe(24)
                organisation.invitations.create(
                    role=new_role,
                    token_sha256=secret_digest(token),
                    expires=timezone.now() + INVITATION_LIFE,
                )
                link = request.build_absolute_uri(reverse("join", args=[token]))
    context = {
        "organisation": organisation,
        "form": form,
        "link": link,
        "members": organisation.memberships.select_related("user").order_by("-role", "pk"),
        "invitations": organisation.invitations.filter(expires__gt=timezone.now()).order_by("pk"),
    }
    return render_page(request, "organisations/members.html", organisation, context)


def edit_member(request: HttpRequest, pk: int) -> HttpResponse:
    membership = get_record(signed_in(request), Membership, pk, Role.OWNER)
    title = gettext("Role of %(name)s") % {"name": membership}
    return edit_record(request, RoleForm, membership, title)


def remove_member(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    membership = get_record(user, Membership, pk, Role.OWNER)
    return delete_record(
        request,
        membership,
        consequences=[gettext("The user keeps the account and loses access to the organisation.")],
        refusal=lambda: last_owner_refusal(membership),
        back=reverse("home") if membership.user == user else membership.get_absolute_url(),
    )


@require_POST
def revoke_invitation(request: HttpRequest, pk: int) -> HttpResponse:
    invitation = get_record(signed_in(request), Invitation, pk, Role.OWNER)
    invitation.delete()
    return redirect("members", invitation.organisation_id)


@login_not_required
@never_cache
def join(request: HttpRequest, token: str) -> HttpResponse:
    posted = request.method == "POST"
    user = request.user if isinstance(request.user, User) else None
    form = None if user else SignUpForm(request.POST if posted else None)
    with writing(request):
        valid = Invitation.objects.filter(
            token_sha256=secret_digest(token), expires__gt=timezone.now()
        )
        invitation = (valid.select_for_update() if posted else valid).first()
        if invitation and posted and (form is None or form.is_valid()):
            if form:
                user = form.save()
                login(request, user)
            organisation = invitation.organisation
            organisation.memberships.get_or_create(user=user, defaults={"role": invitation.role})
            invitation.delete()
            return redirect(organisation)
    context = {"invitation": invitation, "form": form}
    return render(request, "organisations/join.html", context, status=200 if invitation else 404)
