from django.urls import URLPattern, URLResolver, include, path

from surveys.api import (
    carcasses,
    ledgers,
    own_fields,
    photos,
    review,
    rivers,
    seasons,
    surveys,
    tables,
    uploads,
)

_season = [
    path("", seasons.SeasonDetail.as_view(), name="season"),
    path("field-kit/", seasons.FieldKit.as_view(), name="field-kit"),
    path("own-fields/", own_fields.OwnFieldList.as_view(), name="own-fields"),
    path("records/", carcasses.RecordList.as_view(), name="records"),
    path("records/<uuid:uuid>/", carcasses.RecordDetail.as_view(), name="record"),
    path("records/<uuid:uuid>/exclusion/", carcasses.RecordExclusion.as_view(), name="exclusion"),
    path("records/<uuid:uuid>/history/", carcasses.RecordHistory.as_view(), name="history"),
    path("surveys/", surveys.SurveyList.as_view(), name="surveys"),
    path("surveys/<uuid:uuid>/", surveys.SurveyDetail.as_view(), name="survey"),
    path("surveys/<uuid:uuid>/proof/", surveys.SurveyProof.as_view(), name="proof"),
    path("flags/", review.FlagList.as_view(), name="flags"),
    path("flags/<int:pk>/decision/", review.FlagDecision.as_view(), name="decision"),
    path("submissions/", review.SubmissionList.as_view(), name="submissions"),
    path("submissions/<uuid:uuid>/settlement/", review.Settlement.as_view(), name="settlement"),
    path("held-rows/", review.HeldRowList.as_view(), name="held-rows"),
    path("held-rows/<int:pk>/settlement/", review.HeldRowSettlement.as_view(), name="mend"),
    path("tables/", tables.TableList.as_view(), name="tables"),
    path("tables/<uuid:uuid>/", tables.TableDetail.as_view(), name="table"),
    path("uploads/", uploads.UploadList.as_view(), name="uploads"),
    path("uploads/<int:pk>/", uploads.UploadDetail.as_view(), name="upload"),
    path("uploads/<int:pk>/confirm/", uploads.UploadConfirm.as_view(), name="confirm-upload"),
    path("uploads/<int:pk>/undo/", uploads.UploadUndo.as_view(), name="undo-upload"),
    *photos.urlpatterns,
    path("river/", rivers.RiverDetail.as_view(), name="river"),
    path("river/lines/<int:pk>/", rivers.LineDetail.as_view(), name="river-line"),
    path("river/markers/", rivers.MarkerList.as_view(), name="river-markers"),
    path("river/places/", rivers.Places.as_view(), name="river-places"),
    path("map.geojson", rivers.MapExport.as_view(), name="map"),
    *ledgers.urlpatterns,
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("seasons/", seasons.SeasonList.as_view(), name="seasons"),
    path("seasons/<slug:slug>/", include(_season)),
]
