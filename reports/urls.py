from django.urls import include, path

from reports.views import (
    annual,
    bulletin,
    data,
    findings,
    history,
    home,
    manual,
    overview,
    planning,
    redds,
    review,
    runs,
    seasons,
)

_APPROVED, _DRAFT = {"draft": False}, {"draft": True}
_season = [
    path("", overview.season, name="season"),
    path("runs/<int:pk>/", runs.review, name="run"),
    path("runs/<int:pk>/charts/<slug:name>.<slug:size>.svg", runs.chart, name="run-chart"),
    path("runs/<int:pk>/parts/<int:part>/", runs.review, name="run-part"),
    path(
        "runs/<int:pk>/parts/<int:part>/charts/<slug:name>.<slug:size>.svg",
        runs.chart,
        name="part-chart",
    ),
    path("review/", review.queue, name="review"),
    path("data/", data.data, name="ledgers"),
    path("findings/", findings.findings, name="findings"),
    path("findings/<slug:page>/", findings.findings, name="findings-page"),
    path("dewatering/", redds.dewatering, name="dewatering"),
    path("dewatering/export.csv", redds.dewatering_file, name="dewatering-file"),
    path("dewatering/settings/", redds.settings, name="redd-settings"),
    path("redds/<uuid:uuid>/", redds.redd, name="redd"),
    path("cutoffs/", findings.cutoffs, name="cutoffs"),
    path("rmis/recoveries.csv", findings.rmis_file, {"name": "recoveries"}, name="rmis-recoveries"),
    path("rmis/catch-sample.csv", findings.rmis_file, {"name": "catch-sample"}, name="rmis-sample"),
    path("report/", seasons.report, _APPROVED, name="report"),
    path("report/download.<slug:kind>", seasons.report_file, _APPROVED, name="report-file"),
    path("report/draft/", seasons.report, _DRAFT, name="draft-report"),
    path("report/draft/download.<slug:kind>", seasons.report_file, _DRAFT, name="draft-file"),
    path("report/text/<slug:section>/", seasons.text, name="report-text"),
    path("report/reissue/", seasons.reissue, name="reissue"),
    path("report/files/<int:pk>/", seasons.file, name="file"),
    path("report/files/<int:pk>/content/", seasons.file_content, name="file-content"),
    path("report/bulletin/", bulletin.page, name="bulletin"),
    path("report/bulletin/download.<slug:kind>", bulletin.page, name="bulletin-file"),
    path("archive.zip", seasons.archive, name="archive"),
]
_program = [
    path("import/", history.upload, name="import-history"),
    path("streams/new/", history.new_stream, name="new-stream"),
    path("figures/new/", history.figure, name="new-figure"),
    path("figures/<int:pk>/", history.figure, name="figure"),
    path("<slug:species>/<slug:run>.csv", history.export, name="export-history"),
    path("<slug:stream>/<slug:species>/<slug:run>/", history.trend, name="trend"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("seasons/", home.seasons, name="seasons"),
    path("plan/", planning.plan, name="plan"),
    path("manual/", manual.front, name="manual"),
    path("manual/<path:image>.png", manual.image, name="manual-image"),
    path("manual/<path:chapter>/", manual.page, name="manual-page"),
    path("rivers/", annual.rivers, name="rivers"),
    path("summary/<int:year>/", annual.summary, name="summary"),
    path("summary/<int:year>/download.<slug:kind>", annual.summary, name="summary-file"),
    path("public/<slug:program>/", annual.public, name="public"),
    path("public/<slug:program>/<int:year>/", annual.public, name="public-summary"),
    path(
        "public/<slug:program>/<int:year>/download.<slug:kind>", annual.public, name="public-file"
    ),
    path("history/", history.index, name="history"),
    path("history/<slug:program>/", include(_program)),
    path("seasons/<slug:slug>/", include(_season)),
]
