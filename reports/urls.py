from django.urls import include, path

from reports.views import home, planning, runs

_season = [
    path("", home.season, name="season"),
    path("runs/<int:pk>/", runs.review, name="run"),
    path("runs/<int:pk>/charts/<slug:name>.<slug:size>.svg", runs.chart, name="run-chart"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("plan/", planning.plan, name="plan"),
    path("seasons/<slug:slug>/", include(_season)),
]
