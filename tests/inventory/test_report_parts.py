import datetime
from urllib.parse import unquote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from django.urls import reverse

from inventory.models import SitePlan, StoredFile
from tests.pages import form_values, submit
from tests.paperwork import add_attachment, add_plan, image_bytes, pdf_bytes

PLACE = {"left_m": "-10,5", "bottom_m": "0", "width_m": "200"}


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def test_details_belong_to_one_year_and_a_second_author_is_told(owner_client, site):
    address = reverse("report-details", args=[site.pk]) + "?year=2024"
    second = form_values(owner_client.get(address)) | {"previous_inventory": "Впервые"}
    saved = submit(owner_client, address, approval_date="01.02.2025")
    assert saved.url == reverse("filing", args=[site.pk]) + "?year=2024"
    told = owner_client.post(address, second)
    assert "Someone else saved changes" in told.text
    owner_client.post(address, form_values(told))
    stored = site.reports.values_list("year", "approval_date", "previous_inventory")
    assert list(stored) == [(2024, datetime.date(2025, 2, 1), "Впервые")]


def test_an_attachment_comes_back_as_it_was_sent(owner_client, site):
    content = pdf_bytes(2)
    upload = SimpleUploadedFile("Протокол № 5.pdf", content)
    submit(owner_client, reverse("attachment-add", args=[site.pk]), upload=upload)
    attachment = site.attachments.get()
    assert (attachment.title, attachment.year) == ("Протокол № 5", None)

    edit = reverse("attachment-edit", args=[attachment.pk])
    submit(owner_client, edit, title='Акт "1/2"\r\nX: y', year="2025")
    response = owner_client.get(reverse("attachment-download", args=[attachment.pk]))
    assert response.getvalue() == content
    disposition = unquote(response["Content-Disposition"])
    assert disposition == "attachment; filename*=utf-8''Акт _1_2_ X_ y.pdf"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in response["Content-Security-Policy"]
    assert "no-store" in response["Cache-Control"]


@pytest.mark.parametrize(
    ("route", "content", "message"),
    [
        ("attachment-add", b"<html></html>", "not a PDF"),
        ("attachment-add", pdf_bytes(password="secret"), "has a password"),
        ("attachment-add", b"", "empty"),
        ("attachment-add", bytes(2**20 + 1), "larger than 1 MB"),
        ("site-plan-edit", b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        ("site-plan-edit", image_bytes()[:50], "damaged"),
    ],
    ids=["html", "password", "empty", "large", "svg", "truncated"],
)
def test_uploads_are_checked_by_content(owner_client, site, settings, route, content, message):
    settings.MAX_UPLOAD_BYTES = 2**20
    upload = SimpleUploadedFile("file.pdf", content)
    response = submit(owner_client, reverse(route, args=[site.pk]), PLACE, upload=upload)
    assert message in response.context["form"].errors["upload"][0]
    assert not StoredFile.objects.exists()


def test_a_good_file_on_a_bad_form_is_asked_for_again(owner_client, site):
    upload = SimpleUploadedFile("plan.png", image_bytes())
    response = submit(owner_client, reverse("site-plan-edit", args=[site.pk]), upload=upload)
    assert "choose it again" in response.text
    assert not StoredFile.objects.exists()


def test_a_plan_is_served_as_what_it_is_and_moved_without_its_file(owner_client, site):
    address, content = reverse("site-plan-edit", args=[site.pk]), image_bytes("JPEG")
    submit(owner_client, address, PLACE, upload=SimpleUploadedFile("plan.html", content))
    assert submit(owner_client, address, width_m="300").url == address
    preview = owner_client.get(address).text
    assert "data:image/jpeg;base64," in preview and ">0001</text>" in preview
    plan = SitePlan.objects.get()
    assert (str(plan.left_m), plan.width_m) == ("-10.5", 300)
    response = owner_client.get(reverse("site-plan-image", args=[plan.pk]))
    assert (response["Content-Type"], response.getvalue()) == ("image/jpeg", content)


def test_deleting_leaves_the_bytes_that_others_may_share(owner_client, site):
    owner_client.post(reverse("attachment-delete", args=[add_attachment(site).pk]))
    owner_client.post(reverse("site-plan-delete", args=[add_plan(site).pk]))
    assert not (site.attachments.exists() or SitePlan.objects.exists())
    assert StoredFile.objects.count() == 2


def test_a_viewers_panels_offer_files_but_no_edits(site):
    attachment, plan = add_attachment(site, "<i>Акт</i>"), add_plan(site)
    page = render_to_string("paperwork/report_panels.html", {"site": site, "year": 2025})
    assert reverse("attachment-download", args=[attachment.pk]) in page
    assert reverse("site-plan-image", args=[plan.pk]) in page
    assert "<i>" not in page and "/edit/" not in page and "/delete/" not in page
