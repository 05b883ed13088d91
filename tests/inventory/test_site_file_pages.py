import io
import json

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from inventory import models
from inventory.snapshot import load_plant
from tests.cases import case_bytes
from tests.routes.world import World


def upload(client, content, organisation=""):
    fields = {"file": SimpleUploadedFile("a.json", content), "organisation": organisation}
    return client.post(reverse("site-file-upload"), fields)


def test_a_downloaded_site_is_uploaded_as_a_new_organisation(owner_client, owner, store_case):
    site = store_case("measured")
    content = owner_client.get(reverse("site-file-download", args=[site.pk])).getvalue()
    answer = upload(owner_client, content)
    copy = models.Site.objects.exclude(organisation=site.organisation).get()
    assert answer.url == copy.get_absolute_url()
    assert load_plant(copy) == load_plant(site)
    created = copy.history.get()
    assert (created.history_user, created.history_change_reason) == (owner, "site-file")


@pytest.mark.parametrize(("standing", "sites"), [("engineer", 2), ("viewer", 1), ("stranger", 1)])
def test_only_an_engineer_adds_to_an_organisation(db, standing, sites):
    world, client = World(), Client()
    client.force_login(getattr(world, standing))
    upload(client, case_bytes("plant"), world.organisation.pk)
    assert world.organisation.sites.count() == models.Site.objects.count() == sites


@pytest.mark.parametrize(
    ("content", "cause"),
    [(case_bytes("plant")[:-40], "damaged or cut short"), (b"number;year", "not a site file")],
    ids=["truncated", "spreadsheet"],
)
def test_a_bad_file_is_refused_and_nothing_is_stored(owner_client, content, cause):
    assert cause in upload(owner_client, content).text
    assert not models.Organisation.objects.exists()


def test_a_file_too_large_to_upload_is_offered_without_attachments(
    owner_client, store_case, settings
):
    site, pdf, output = store_case("one-engine"), pikepdf.new(), io.BytesIO()
    pdf.add_blank_page()
    pdf.save(output)
    site.attachments.create(title="Протокол", file_id=models.StoredFile.put(output.getvalue()))
    address = reverse("site-file-download", args=[site.pk])
    whole = owner_client.get(address).getvalue()
    assert json.loads(whole)["attachments"]
    settings.MAX_UPLOAD_BYTES = len(whole) - 1
    page = owner_client.get(address).text
    assert "nobody could upload it" in page and f"{address}?attachments=no" in page
    assert "attachments" not in json.loads(owner_client.get(f"{address}?attachments=no").getvalue())
