from django.urls import path

from ..views import other_sources, report_parts, yearly

urlpatterns = [
    path("sites/<int:pk>/other-sources/", other_sources.other_sources, name="other-sources"),
    path("sites/<int:pk>/other-sources/add/", other_sources.add, name="other-source-add"),
    path("other-sources/<int:pk>/", other_sources.other_source, name="other-source"),
    path("other-sources/<int:pk>/edit/", other_sources.edit, name="other-source-edit"),
    path("other-sources/<int:pk>/copy/", other_sources.copy, name="other-source-copy"),
    path("other-sources/<int:pk>/delete/", other_sources.delete, name="other-source-delete"),
    path(
        "other-sources/<int:pk>/emissions/", other_sources.emissions, name="other-source-emissions"
    ),
    path("sites/<int:pk>/report/details/", report_parts.report_details, name="report-details"),
    path("sites/<int:pk>/attachments/add/", report_parts.add_attachment, name="attachment-add"),
    path("attachments/<int:pk>/", report_parts.download_attachment, name="attachment-download"),
    path("attachments/<int:pk>/edit/", report_parts.edit_attachment, name="attachment-edit"),
    path("attachments/<int:pk>/delete/", report_parts.delete_attachment, name="attachment-delete"),
    path("sites/<int:pk>/plan/", report_parts.edit_plan, name="site-plan-edit"),
    path("plans/<int:pk>/", report_parts.plan_image, name="site-plan-image"),
    path("plans/<int:pk>/delete/", report_parts.delete_plan, name="site-plan-delete"),
    path("sites/<int:pk>/form-2tp/", yearly.worksheet, name="form-2tp"),
    path("sites/<int:pk>/fee/", yearly.fee, name="fee"),
    path("sites/<int:pk>/permits/", yearly.permits, name="permits"),
]
