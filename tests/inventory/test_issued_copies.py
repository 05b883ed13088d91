"""An issued report's copies outlive whatever a later release does to the calculation."""

import io
import json
from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone, translation
from docx import Document

from calculations.method import averages
from calculations.models import Edition
from inventory.exchange.results_json import results_document
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import file_digests, store_site
from inventory.frozen import FrozenInputs
from inventory.jobs.sweeping import sweep
from inventory.models import IssuedReport, Job, StoredFile
from inventory.reports._archive import pack, unpack
from tests.filing import ask_to_issue, ready_site_file
from tests.inventory.reports.reading import report_of
from tests.inventory.reports.sites import full_site
from tests.pages import form_values, text_of, url

BRACKETS = str.maketrans("[]", "()")  # lists come back as tuples
CORRECTED = "A rule of the calculation has been corrected"


@pytest.fixture
def site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


def word_copy(client, work, report, language="ru"):
    address = reverse("make-document", args=["issued-copy", report.pk])
    client.post(address, {"document": f"docx:{language}"})
    work()
    copy = client.post(address, {"document": f"docx:{language}"}, follow=True).getvalue()
    return "".join(Document(io.BytesIO(copy)).element.body.itertext())


def correct_a_rule(monkeypatch):
    """As a later release might: every peak from the tables doubles."""
    plain = averages.peak_g_s
    monkeypatch.setattr(averages, "peak_g_s", lambda *inputs: plain(*inputs) * 2)


def test_copies_say_what_was_issued_after_a_rule_is_corrected(
    owner_client, site, work, monkeypatch
):
    ask_to_issue(owner_client, site)
    work()
    report = IssuedReport.objects.get()
    corrected_list = url("organisation-reports", site.organisation, corrected=1)
    assert CORRECTED not in text_of(owner_client.get(url("issued-report", report)))
    assert "give the same figures" in text_of(owner_client.get(corrected_list))

    correct_a_rule(monkeypatch)
    Job.objects.all().delete()
    sweep()
    for language, issued in (("ru", "0,1722222"), ("en", "0.1722222")):
        text = word_copy(owner_client, work, report, language)
        assert issued in text
        assert "3444444" not in text
    page = text_of(owner_client.get(url("issued-report", report)))
    assert "The whole site 0337 Carbon monoxide, g/s 0.1722222 0.3444444 +100.0 %" in page
    assert str(report) in text_of(owner_client.get(corrected_list))

    assert CORRECTED in text_of(owner_client.get(url("filing", site, year=2026)))
    assert form_values(owner_client.get(url("filing", site, year=2025)))["reason"].strip()
    ask_to_issue(owner_client, site)
    work()
    revision = word_copy(owner_client, work, IssuedReport.objects.get(revision=2))
    assert "0,1722222 → 0,3444444 (уточнён расчёт)" in revision
    assert "give the same figures" in text_of(owner_client.get(corrected_list))


def as_release_1_0_issued(site):
    """With no frozen content, fewer keys in its results and fewer coefficients."""
    inputs = FrozenInputs.of(site)
    results = results_document(inputs.calculate(2025))
    for stack in results["stacks"]:
        del stack["height_m"]
        for mass in stack["substances"].values():
            del mass["mg_nm3"]
    fewer = {
        key: value
        for key, value in inputs.reference.coefficients.items()
        if not key.endswith("_ratio")
    }
    return IssuedReport.objects.create(
        organisation=site.organisation,
        site_uid=site.uid,
        year=2025,
        revision=1,
        number="1-2025",
        issued_at=timezone.now(),
        edition=Edition.objects.get(),
        inputs=FrozenInputs(inputs.plant, replace(inputs.reference, coefficients=fewer)).json,
        results=json.dumps(results),
        pdf_id=StoredFile.put(b"%PDF"),
    )


def test_new_keys_and_coefficients_leave_an_old_reports_copy_unmarked(owner_client, site, work):
    report = as_release_1_0_issued(site)
    text = word_copy(owner_client, work, report)
    assert "0,1722222" in text
    assert "Исправленные показатели" not in text
    assert CORRECTED not in text_of(owner_client.get(url("issued-report", report)))


def test_a_concentration_that_an_old_report_only_printed_is_compared_too(owner_client, site):
    site.engines.update(longest_run_min=5)
    page = text_of(owner_client.get(url("issued-report", as_release_1_0_issued(site))))
    assert "Stack 0001 0301 Nitrogen dioxide, mg/m³ 364.192 1456.770" in page


@pytest.mark.parametrize("language", ["ru", "en"])
def test_a_document_comes_out_of_its_archive_as_it_went_in(db, language):
    site_file = full_site()
    document = report_of(site_file, language)
    packed = pack([document], file_digests(site_file.plant))
    with translation.override(language):
        again = unpack(packed, language, site_file.files.__getitem__)
    assert document.attachments
    assert again.attachments == tuple(document.attachments)
    assert repr(again).translate(BRACKETS).replace(",)", ")") == repr(document).translate(
        BRACKETS
    ).replace(",)", ")")
