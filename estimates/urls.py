from django.urls import include, path

from estimates.views import runs

_season = [
    path("runs/", runs.index, name="runs"),
    path("runs/<int:pk>/progress/", runs.progress, name="run-progress"),
    path("runs/<int:pk>/approve/", runs.approve, name="approve"),
    path("reopen/", runs.reopen, name="reopen"),
]

urlpatterns = [path("seasons/<slug:slug>/", include(_season))]
