"""Removes what nobody needs any more, so that the database does not grow without end."""

import datetime

from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import PROTECT, ManyToOneRel
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from ..models import Invitation, IssuedReport, Job, SheetUpload, StoredFile
from ..models.jobs import UNFINISHED

KEEP_JOBS = datetime.timedelta(days=7)


def sweep() -> None:
    now = timezone.now()
    Job.objects.filter(created__lt=now - KEEP_JOBS).exclude(state__in=UNFINISHED).delete()
    DBTaskResult.objects.filter(started_at__lt=now - KEEP_JOBS).delete()
    Invitation.objects.filter(expires__lt=now).delete()
    SheetUpload.objects.filter(expires__lt=now).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    unlinked = StoredFile.objects.only("pk")
    for link in StoredFile._meta.get_fields(include_hidden=True):
        if isinstance(link, ManyToOneRel) and link.on_delete is PROTECT:
            name = link.field.name
            linked = link.field.model._default_manager.exclude(**{name: None}).values(name)
            unlinked = unlinked.exclude(pk__in=linked)
    for digest in list(unlinked.values_list("pk", flat=True)):
        # Frozen inputs name their files by digest. Jobs first, since a job becomes a report.
        if not any(m.objects.filter(inputs__contains=digest).exists() for m in (Job, IssuedReport)):
            with transaction.atomic():
                unlinked.filter(pk=digest).delete()
