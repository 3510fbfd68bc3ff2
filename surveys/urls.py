from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from surveys.views import (
    entry,
    ledgers,
    own_fields,
    people,
    records,
    review,
    setup,
    surveys,
    tables,
    uploads,
)

_program = [
    path("", people.program, name="program"),
    path("people/new/", people.add_person, name="add-person"),
    path("people/<int:pk>/", people.member, name="member"),
    path("people/<int:pk>/remove/", people.remove_member, name="remove-member"),
    path("people/<int:pk>/reset/", people.reset_password, name="reset-password"),
    path("invitations/<int:pk>/withdraw/", people.withdraw_invitation, name="withdraw-invitation"),
]

_season = [
    path("setup/", setup.overview, name="setup"),
    path("setup/stream/", setup.stream, name="stream"),
    path("setup/protocol/", setup.protocol, name="protocol"),
    path("setup/reaches/new/", setup.reach, name="new-reach"),
    path("setup/reaches/<int:pk>/", setup.reach, name="reach"),
    path("setup/periods/weekly/", setup.add_periods, name="add-periods"),
    path("setup/periods/new/", setup.period, name="new-period"),
    path("setup/periods/<int:pk>/", setup.period, name="period"),
    path("setup/periods/<int:pk>/remove/", setup.remove_period, name="remove-period"),
    path("setup/own-fields/new/", own_fields.add, name="new-own-field"),
    path("setup/own-fields/<int:pk>/", own_fields.change, name="own-field"),
    path("setup/own-fields/<int:pk>/remove/", own_fields.remove, name="remove-own-field"),
    path("entry/", entry.entry, name="entry"),
    path("entry/manifest.json", entry.manifest, name="entry-manifest"),
    path("records/", records.records, name="records"),
    path("records/export.csv", records.export, name="export-records"),
    path("records/escapemr.zip", records.export_escapemr, name="export-escapemr"),
    path("records/<uuid:uuid>/", records.record, name="record"),
    path("records/<uuid:uuid>/edit/", records.edit, name="edit-record"),
    path(
        "records/<uuid:uuid>/exclude/", records.exclude, {"excluded": True}, name="exclude-record"
    ),
    path(
        "records/<uuid:uuid>/restore/", records.exclude, {"excluded": False}, name="restore-record"
    ),
    path("surveys/", surveys.coverage, name="coverage"),
    path("surveys/<uuid:uuid>/", surveys.survey, name="survey"),
    path("surveys/<uuid:uuid>/proof/<int:version>/", surveys.proof, name="proof"),
    path("surveys/<uuid:uuid>/remove/", surveys.remove, name="remove-survey"),
    path("tables/new/", tables.table, name="new-table"),
    path("tables/<uuid:uuid>/", tables.table, name="table"),
    path("tables/<uuid:uuid>/export.csv", tables.export, name="export-table"),
    path("data/", ledgers.index, name="ledgers"),
    path("data/<slug:kind>/", ledgers.rows, name="ledger"),
    path("data/<slug:kind>/export.csv", ledgers.export, name="export-ledger"),
    path("data/<slug:kind>/<uuid:uuid>/", ledgers.row, name="ledger-row"),
    path("flights/new/", ledgers.flight, name="new-flight"),
    path("flights/<uuid:uuid>/", ledgers.flight, name="flight"),
    path("review/", review.queue, name="review"),
    path("review/<int:pk>/", review.decide, name="decide"),
    path("review/accept/<slug:code>/<int:last>/", review.accept_all, name="accept-all"),
    path("review/held/<int:pk>/", review.held, name="held"),
    path("review/rows/<int:pk>/", review.held_row, name="held-row"),
    path("uploads/", uploads.index, name="uploads"),
    path("uploads/escapemr/", uploads.escapemr, name="upload-escapemr"),
    path("uploads/template.xlsx", uploads.template, name="template"),
    path("uploads/paper/", uploads.paper_sheet, name="paper-sheet"),
    path("uploads/<int:pk>/", uploads.detail, name="upload"),
    path("uploads/<int:pk>/confirm/", uploads.act_on, {"action": "confirm"}, name="confirm-upload"),
    path("uploads/<int:pk>/undo/", uploads.act_on, {"action": "undo"}, name="undo-upload"),
    path("uploads/<int:pk>/discard/", uploads.act_on, {"action": "discard"}, name="discard-upload"),
    path("uploads/<int:pk>/recheck/", uploads.recheck, name="recheck-upload"),
    path("uploads/<int:pk>/rows/<int:line>/", uploads.rows, name="upload-rows"),
    path("uploads/<int:pk>/problems.csv", uploads.problems, name="upload-problems"),
    path("uploads/<int:pk>/files/<slug:role>/", uploads.original, name="upload-file"),
]

urlpatterns = [
    path("sign-in/", LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", people.account, name="account"),
    path("account/password/", people.change_password, name="change-password"),
    path("account/tokens/<int:pk>/revoke/", people.revoke_token, name="revoke-token"),
    path(
        "account/invitations/<int:pk>/accept/", people.accept_invitation, name="accept-invitation"
    ),
    path(
        "account/invitations/<int:pk>/decline/",
        people.decline_invitation,
        name="decline-invitation",
    ),
    path("entry-worker.js", entry.service_worker, name="entry-worker"),
    path("static/entry/<str:digest>/<str:file>", entry.page_file, name="entry-file"),
    path("new-program/", people.new_program, name="new-program"),
    path("new-season/", setup.new_season, name="new-season"),
    path("programs/<slug:program>/", include(_program)),
    path("seasons/<slug:slug>/", include(_season)),
]
