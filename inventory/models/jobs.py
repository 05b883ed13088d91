from django.conf import settings
from django.db import models
from django.urls import reverse

from .._document_kinds import kind_choices
from .base import Owned
from .organisations import Organisation
from .sites import Site

KINDS = kind_choices()
UNFINISHED = ("waiting", "running")


class JobManager(models.Manager["Job"]):
    def get_queryset(self) -> models.QuerySet["Job"]:
        return super().get_queryset().defer("inputs", "content")


class Job(Owned):
    """A document being made in the background, from inputs frozen when it was asked for."""

    PARENT = "organisation"

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="jobs")
    # Empty for a copy of a report whose site has been deleted.
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=12, choices=kind_choices)
    year = models.IntegerField()
    file_format = models.CharField(max_length=4)
    language = models.CharField(max_length=2)
    file_name = models.CharField(max_length=200)
    inputs = models.TextField()
    options = models.JSONField(default=dict)
    # Equal for two jobs that would make the same document.
    fingerprint = models.CharField(max_length=64, db_index=True)

    state = models.CharField(max_length=7, default="waiting")  # then running, and done or failed
    # The one queued task that may work on the job. A worker given up for dead is thus shut out.
    task_id = models.CharField(max_length=64, blank=True)
    attempts = models.IntegerField(default=0)
    progress = models.FloatField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    heartbeat = models.DateTimeField(auto_now_add=True)
    # A key of jobs.failures.FAILURES, or a writer's own words in the document's language.
    failure = models.TextField(blank=True)
    content = models.BinaryField(null=True)
    issued_report = models.ForeignKey("IssuedReport", models.PROTECT, null=True, related_name="+")

    objects = JobManager()

    class Meta:
        indexes = [models.Index(fields=["state"], name="job_state")]

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def percent(self) -> int:
        return int(self.progress * 100)
