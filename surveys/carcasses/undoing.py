"""Remove the carcass records that an upload added, and keep what others have said since."""

from django.db.models import Exists, OuterRef

from surveys.carcasses import flags, loading, store
from surveys.changes.journal import Journal
from surveys.changes.writing import delete_in_bulk
from surveys.models import Carcass, Encounter, Tally, Upload
from surveys.sheets.entries import NO_TRAITS, first_sighting


def take_back(upload: Upload, journal: Journal) -> None:
    season = upload.season
    for row in upload.journal.get("rows", []):  # tallies that the sheet turned into fish
        if row["model"] == Encounter._meta.label_lower and row["before"] is None:
            delete_in_bulk(Encounter.objects.filter(pk=row["pk"]), journal.user, journal.reason)
    mine, others = (
        Encounter.objects.filter(upload=upload),
        Encounter.objects.exclude(upload=upload),
    )
    carcasses = Carcass.objects.filter(season=season)
    for carcass in carcasses.filter(
        Exists(mine.filter(carcass=OuterRef("pk"))),
        Exists(others.filter(carcass=OuterRef("pk"))),
    ):
        _forget_traits(carcass, upload, journal)
    store.unproof(
        {
            *mine.values_list("survey", flat=True),
            *upload.tally_set.values_list("survey", flat=True),
        },
        journal,
    )
    delete_in_bulk(mine, journal.user, journal.reason)
    delete_in_bulk(Tally.objects.filter(upload=upload), journal.user, journal.reason)
    delete_in_bulk(
        carcasses.filter(~Exists(Encounter.objects.filter(carcass=OuterRef("pk")))),
        journal.user,
        journal.reason,
    )
    flags.refresh_everything(season, journal)


def _forget_traits(carcass: Carcass, upload: Upload, journal: Journal) -> None:
    """A fish that others have since recaptured stays, without what this upload said of it."""
    sightings = list(loading.sightings(carcass.encounters.order_by("pk")))
    makers = {e.stored and e.stored.upload_id for e in (sightings[0], first_sighting(sightings))}
    made = carcass.history.filter(history_type="+").earliest("history_id")
    if makers == {upload.pk}:
        for name, blank in NO_TRAITS._asdict().items():
            if getattr(carcass, name) == getattr(made, name):
                setattr(carcass, name, blank)
        journal.save(carcass)
