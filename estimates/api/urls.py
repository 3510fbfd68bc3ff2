from django.urls import URLPattern, URLResolver, include, path

from estimates.api import gravel, recipes, runs

_season = [
    path("runs/", runs.RunList.as_view(), name="runs"),
    path("runs/<int:pk>/", runs.RunDetail.as_view(), name="run"),
    path("runs/<int:pk>/approval/", runs.RunApproval.as_view(), name="approve"),
    path("runs/<int:pk>/use/", runs.RunUse.as_view(), name="use-run"),
    path("estimate/", runs.FigureDetail.as_view(), name="estimate"),
    path("recipe/", recipes.RecipeDetail.as_view(), name="recipe"),
    path("dewatering/", gravel.Dewatering.as_view(), name="dewatering"),
    path("approvals/", runs.ApprovalList.as_view(), name="approvals"),
    path("reopening/", runs.Reopening.as_view(), name="reopen"),
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("methods/", runs.MethodList.as_view(), name="methods"),
    path("seasons/<slug:slug>/", include(_season)),
]
