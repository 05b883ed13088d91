from django.urls import path

from ..views import _checklist, filings, jobs, report_parts

urlpatterns = [
    path("sites/<int:pk>/report/", filings.filing, name="filing"),
    path("sites/<int:pk>/report/accept/", _checklist.accept, name="warning-accept"),
    path("sites/<int:pk>/seasons/", report_parts._edit_seasons, name="seasons-edit"),
    path("fuel/<int:pk>/regimes/", report_parts._edit_regimes, name="regimes-edit"),
    path("reports/<int:pk>/", filings.issued_report, name="issued-report"),
    path("reports/<int:pk>/pdf/", filings.issued_pdf, name="issued-pdf"),
    path("documents/<slug:kind>/<int:pk>/", jobs.make_document, name="make-document"),
    path("jobs/<int:pk>/", jobs.job, name="job"),
    path("jobs/<int:pk>/status/", jobs.job_status, name="job-status"),
    path("jobs/<int:pk>/file/", jobs.job_file, name="job-file"),
]
