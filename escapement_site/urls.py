from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

import estimates.api.urls
import surveys.api.urls
from escapement_site import outages, views

handler400, handler500 = outages.bad_request, outages.server_error

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *surveys.api.urls.urlpatterns,
    *estimates.api.urls.urlpatterns,
]

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("admin/", admin.site.urls),
    path("api/v1/", include((api, "api"))),
    path("", include("surveys.urls")),
    path("", include("estimates.urls")),
    path("", include("reports.urls")),
]
