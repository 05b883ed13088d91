"""The site plan that lies under the map."""

from django.http import FileResponse, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from ..access import get_record, lock, signed_in
from ..forms._site_plan import SitePlanForm
from ..models import Role, Site, SitePlan
from ..reports.document import Drawing
from ._site_map import printed_blocks
from ._uploads import content_of, delete_upload, uploaded_file
from .editing import edit_record, writing
from .pages import chosen_year, return_url

_PNG_SIGNATURE = b"\x89PNG"


def edit_plan(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    with writing(request):
        if request.method == "POST":
            lock(site)
        return edit_record(
            request,
            SitePlanForm,
            SitePlan.objects.filter(site=site).first() or SitePlan(site=site),
            gettext("Site plan under the map"),
            template="paperwork/plan_form.html",
            context={
                "cancel_url": return_url(request, reverse("site-map", args=[site.pk])),
                "draw_map": lambda: _map(request, site),
            },
            after_save=lambda plan: request.path,  # to see whether the sources fit the plan
        )


def _map(request: HttpRequest, site: Site) -> Drawing | None:
    blocks = printed_blocks(site, chosen_year(request, site))
    return next((block for block in blocks if isinstance(block, Drawing)), None)


def delete_plan(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_upload(request, get_record(signed_in(request), SitePlan, pk, Role.ENGINEER))


@require_safe
def plan_image(request: HttpRequest, pk: int) -> FileResponse:
    content = content_of(get_record(signed_in(request), SitePlan, pk))
    kind = "png" if content.startswith(_PNG_SIGNATURE) else "jpeg"
    return uploaded_file(content, f"plan.{kind}", f"image/{kind}", as_attachment=False)
