import json

import psutil

from tests.operations.test_serve import unix_only
from tests.server import wait_until

ASK_TO_ISSUE = """
    from django.contrib.auth.models import User
    from inventory.filings.frozen import FrozenInputs
    from inventory.filings.issuing import request_issue
    from inventory.models import Site
    site = Site.objects.get()
    seen = FrozenInputs.of(site).sha256
    request_issue(User.objects.get(), site, 2025, revision=1, reason="", seen_sha256=seen)
"""
STATE = """
    import json
    from calculations.models import Edition
    from inventory.models import IssuedReport, Job, StoredFile
    job = Job.objects.get()
    stored = IssuedReport.objects.count(), StoredFile.objects.count(), Edition.objects.get().locked
    print(json.dumps([job.state, job.attempts, *stored]))
"""
# Spares the test the half minute of silence after which a job counts as lost.
LET_TIME_PASS = """
    import datetime
    from django.db.models import F
    from inventory.models import Job
    Job.objects.update(heartbeat=F("heartbeat") - datetime.timedelta(minutes=1))
"""


@unix_only
def test_a_worker_killed_in_a_render_issues_nothing_and_the_next_issues_once(installation):
    installation.load_demo()
    installation.python(ASK_TO_ISSUE)
    worker = installation.start("worker")
    worker.wait_for_output("Job 1 started")
    process = psutil.Process(worker.process.pid)
    wait_until(lambda: any("pango" in each.path for each in process.memory_maps()), "the render")
    worker.kill()
    assert json.loads(installation.python(STATE)) == ["running", 1, 0, 0, False]

    installation.python(LET_TIME_PASS)
    installation.start("worker").wait_for_output("Job 1 made")
    assert json.loads(installation.python(STATE)) == ["done", 2, 1, 2, True]  # PDF and contents
