from django.urls import include, path

from estimates.views import estimate, recipes, runs

_season = [
    path("runs/", estimate.page, name="runs"),
    path("runs/<int:pk>/progress/", runs.progress, name="run-progress"),
    path("runs/<int:pk>/approve/", runs.approve, name="approve"),
    path("runs/<int:pk>/use/", runs.use, name="use-run"),
    path("runs/<int:pk>/recompute/", runs.recompute, name="recompute"),
    path("recipe/", estimate.page, name="recipe"),
    path("recipe/preset/<int:version>/", recipes.start_from, name="recipe-preset"),
    path("recipe/estimate/", runs.estimate, name="follow-recipe"),
    path("recipe/split/", recipes.split, name="recipe-split"),
    path("recipe/new/", recipes.component, name="new-recipe-component"),
    path("recipe/<int:number>/", recipes.component, name="recipe-component"),
    path("recipe/<int:number>/new/", recipes.step, name="new-recipe-step"),
    path("recipe/<int:number>/<int:index>/", recipes.step, name="recipe-step"),
    path("reopen/", runs.reopen, name="reopen"),
]

urlpatterns = [path("seasons/<slug:slug>/", include(_season))]
