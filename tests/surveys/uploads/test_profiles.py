"""Answers that are kept for a source's next file, and one file that fills several seasons."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from surveys import people
from surveys.models import (
    Carcass,
    Encounter,
    FishCount,
    OwnField,
    Season,
    SourceProfile,
    Tally,
    Upload,
)
from tests.support import run_jobs
from tests.surveys.office import codes
from tests.surveys.uploads.command import run, stored

HEADER = "When,Stretch,Disk no.,Fate,State,Fungus"
WEEK_1 = f"{HEADER} / 2025-10-14,R1,11,put back,F2,some / 2025-10-14,R1,12,put back,F2,heavy"
ANSWERS = (
    "--map", "When=date", "--map", "Stretch=reach", "--map", "State=condition", "--keep", "Fungus=choice",
    "--code", "action:put back=tagged", "--code", "condition:F2=fresh", "--save-profile", "Ours",
)  # fmt: skip


@pytest.fixture
def known(send):
    assert send(WEEK_1, *ANSWERS)["errors"] == []


def test_next_weeks_file_needs_no_questions(known, send):
    report = send(f"{HEADER} / 2025-10-21,R2,13,put back,F2,some")
    assert (report["errors"], report["profiles"]) == ([], ["Ours"])
    assert Encounter.objects.get(carcass__tag="13").own_values == {"own:fungus": "some"}
    assert OwnField.objects.get().choices == ["some", "heavy"]


def test_a_new_column_or_code_is_asked_about_alone(known, send):
    grown = f"{HEADER},Gills / 2025-10-21,R2,13,put back,F2,some,pale"
    assert [(e["code"], e["column"]) for e in send(grown)["errors"]] == [
        ("undecided-column", "Gills")
    ]
    assert send(grown, "--map", "Gills=")["added"] == 1
    coded = f"{HEADER},Gills / 2025-10-28,R2,14,put back,F3,some,pale"
    assert [(e["code"], e["column"]) for e in send(coded)["errors"]] == [("unknown-code", "State")]


def test_a_profiles_codes_say_nothing_of_another_source(known, send):
    assert codes(send("date,tag,action,condition / 2025-10-21,20,T,F2")["errors"]) == [
        "unknown-code"
    ]


def test_a_remembered_value_is_told_and_a_place_is_never_remembered(send):
    counts = ("--kind", "counts")
    send("date,females / 2025-10-07,70", *counts, "--set", "kind=hatchery", "--set", "place=Rack")
    assert codes(send("date,females / 2025-10-14,45", *counts)["warnings"]) == ["from-profile"]
    assert FishCount.objects.values_list("kind", "place").get(count=45) == ("hatchery", "")
    assert codes(send("date,females / 2025-10-21,5", *counts, "--profile", "none")["errors"]) == [
        "missing-column"
    ]


def test_a_filter_is_remembered_for_its_own_stream_alone(send):
    sheet = "date,Creek,count / 2025-10-{0},Mill Creek,3 / 2025-10-{0},Deer Creek,40"
    send(sheet.format(14), "--only", "Creek=Mill Creek", "--save-profile", "Creeks")
    send(sheet.format(21))
    assert stored("handled") == {"handled": 6}
    assert codes(send(sheet.format(21), "--season", "deer-creek-fall-2025")["errors"]) == [
        "several-streams"
    ]


def test_remembered_inches_give_way_to_lengths_that_cannot_be(send):
    send("week,tag,action,Length / 1,1,T,30", "--length-unit", "in")
    send("week,tag,action,Length / 2,2,T,20")
    send("week,tag,action,Length / 3,3,T,80")
    assert stored("lengths") == {"lengths": [508, 762, 800]}


def test_another_program_can_take_an_exported_profile(known, send, tmp_path):
    exported, _ = run("profiles", "--export", "Ours")
    (path := tmp_path / "ours.json").write_text(json.dumps(exported))
    coast = people.make_program("Coast Office")
    assert run("profiles", "--add", path, "--program", coast.slug)[1] is None
    report = send(WEEK_1, "--season", "elk-creek-fall-2025", "--program", coast.slug)
    assert (report["errors"], report["added"]) == ([], 2)


MIXED = (
    "date,species,count / 2024-10-15,Chinook,1 / 2025-10-14,Chinook,20 / 2025-10-14,Coho,300"
    " / 2025-10-14,,4000 / 2024-10-15,Coho,50000 / 2025-10-14,Sucker,7"
)
THIS_YEAR = " / ".join(row for row in MIXED.split(" / ") if not row.startswith("2024"))


def by_season():
    return {s.slug: sum(s.tally_set.values_list("count", flat=True)) for s in Season.objects.all()}


def test_one_file_fills_each_species_and_year_and_no_row_twice(send):
    report = send(MIXED, "--every-species", "--every-year")
    assert by_season() == {
        "trial-creek-fall-2024": 1,
        "trial-creek-fall-2025": 4020,
        "trial-creek-coho-fall-2025": 300,
        "trial-creek-coho-fall-2024": 50000,
    }
    assert (report["added"], report["left_out"], report["account"]["rows_read"]) == (5, 1, 6)


def test_last_years_rows_are_left_out_but_a_mistyped_year_is_an_error(send):
    slips = send("date,count / 2025-10-07,1 / 2024-10-14,2 / 2024-10-21,4 / 2025-10-28,8")
    assert [error["row"] for error in slips["errors"]] == [3, 4]
    report = send("date,count / 2024-10-14,2 / 2024-10-21,4 / 2025-10-07,1 / 2025-10-28,8")
    assert (report["left_out"], report["total"]["after"]) == (2, 9)


def test_a_late_run_keeps_the_surveys_that_pass_its_twelve_months(send):
    days = ("02-17", "02-24", "03-03", "03-10", "03-17")
    send("date,count / " + " / ".join(f"2026-{day},2" for day in days))
    assert stored("handled") == {"handled": 10}


# On the pages.


class Page:
    def __init__(self, client, season, text):
        file = SimpleUploadedFile("week.csv", text.replace(" / ", "\n").encode())
        self.client = client
        self.url = client.post(
            f"{season.get_absolute_url()}uploads/", {"kind": "carcasses", "sheet": file}
        ).url

    @property
    def form(self):
        return self.client.get(self.url).context["form"]

    def data(self, **by_label):
        """The form as the page shows it, with answers to the fields whose labels hold these words."""
        data = {}
        for field in self.form:
            said = [
                answer
                for words, answer in by_label.items()
                if words.replace("_", " ") in field.label
            ]
            if (value := said[0] if said else field.initial) not in (None, False):
                data[field.name] = value
        return data

    def import_with(self, data):
        assert self.client.post(self.url, data).status_code == 302
        self.client.post(f"{self.url}confirm/")
        assert Upload.objects.get(pk=self.url.split("/")[-2]).state == "imported"


def test_one_screen_takes_every_answer_and_shows_the_total_as_it_changes(
    season, signed_in, biologist
):
    page = Page(signed_in(biologist), season, WEEK_1)
    assert "Action: “PUT BACK”, in 2 rows, means" in [field.label for field in page.form]
    data = page.data(
        When="date", Stretch="reach", State="condition", Fungus="keep:text", PUT_BACK="tagged"
    )
    tried = page.client.post(f"{page.url}try/", data)
    assert tried.context["running"]["file_total"]["total"] == 0
    assert "“F2”, in 2 rows, means" in tried.text
    data["code|condition|f2"] = "fresh"
    assert page.client.post(f"{page.url}try/", data).context["running"]["file_total"]["total"] == 2
    assert not OwnField.objects.exists()
    page.import_with(data)
    assert list(Carcass.objects.values_list("condition", flat=True)) == ["fresh", "fresh"]
    assert (SourceProfile.objects.get().name, OwnField.objects.get().label) == (
        "Files like week.csv",
        "Fungus",
    )


def test_the_page_can_fill_the_other_seasons(season, signed_in, biologist):
    page = Page(signed_in(biologist), season, THIS_YEAR)
    page.import_with(page.data(other_species="on"))
    run_jobs()
    assert by_season() == {"alder-creek-fall-2025": 4020, "alder-creek-coho-fall-2025": 300}
    assert "Alder Creek fall coho 2025" in page.client.get(page.url).text


def test_a_crew_is_not_offered_other_seasons(season, signed_in, crew):
    page = Page(signed_in(crew), season, THIS_YEAR)
    page.import_with(page.data() | {"species": "on"})
    assert (
        Tally.objects.exclude(season=season).count()
        == 0
        == Season.objects.exclude(pk=season.pk).count()
    )


def test_a_profile_is_edited_exported_and_removed(biologist, signed_in, known, send):
    profile, client = SourceProfile.objects.get(), signed_in(biologist)
    url = f"{Season.objects.get().get_absolute_url()}uploads/profiles/{profile.pk}/"
    form = client.get(url).context["form"]
    data = {field.name: field.initial for field in form if field.initial}
    data |= {field.name: "decayed" for field in form if "F2" in field.label}
    assert client.post(url, data | {"name": "Boats"}).status_code == 302
    assert "changed" in client.post(url, data).text
    send(f"{HEADER} / 2025-10-21,R2,13,put back,F2,some")
    assert Carcass.objects.get(tag="13").condition == "decayed"
    assert client.get(f"{url}export.json").json()["name"] == "Boats"
    client.post(f"{url}remove/")
    assert not SourceProfile.objects.exists()


@pytest.mark.parametrize(
    "part",
    [
        {"columns": {"A": "__import__('os')"}},
        {"columns": {"A": "count, sex: purple"}},
        {"codes": {"sex": {"1": "purple"}}},
        {"values": {"time_zone": "../../etc/passwd"}},
        {"kind": "escapemr"},
        {"run": "rm"},
        {"tables": ["A"]},
    ],
    ids=str,
)
def test_a_profile_from_elsewhere_is_checked(season, signed_in, biologist, part):
    profile = {"format": "escapement-profile-1", "name": "Theirs", "kind": "carcasses"} | part
    file = SimpleUploadedFile("theirs.json", json.dumps(profile).encode())
    page = signed_in(biologist).post(
        f"{season.get_absolute_url()}uploads/profiles/new/", {"file": file}
    )
    assert page.context["form"].errors
    assert not SourceProfile.objects.exists()


def test_rows_held_for_want_of_a_period_can_still_have_it_made(season, signed_in, biologist):
    page = Page(signed_in(biologist), season, "period,reach,count / 30,R1,4")
    page.client.post(page.url, page.data(hold_the_rest="on"))
    assert "Most of its rows would be held" in page.client.get(page.url).text
    page.import_with(page.data(Create="on"))
    assert Tally.objects.get().period.number == 30


def test_an_unnamed_answer_that_could_be_wrong_elsewhere_stays_with_its_source(send):
    first = "date,count,Skeletons,Fresh? / 2025-10-{},4,9,0"
    send(first.format("07"), "--map", "Skeletons=", "--code", "condition:0=fresh")
    assert send(first.format("14"))["errors"] == []
    other = "week,reach,boat,tally,Skeletons,Fresh? / 5,R1,A,4,9,0"
    assert codes(send(other)["errors"]) == ["undecided-column"]
    assert codes(send(other, "--map", "Skeletons=")["errors"]) == ["unknown-code"]


def test_a_recapture_with_no_species_takes_its_tags(send):
    send("week,species,tag,action / 1,Chinook,1,T / 1,Coho,2,T / 2,,1,C / 2,,2,C")
    assert stored("tags", "tags_chopped") == {"tags": 1, "tags_chopped": 1}


def test_rows_that_have_since_been_given_another_species_are_not_left_in_silence(send):
    rows = "Date,Species,Count / 2025-10-07,Chinook,12 / 2025-10-14,{},30"
    send(rows.format("Chinook"))
    assert "still-stored" in codes(send(rows.format("Coho"), "--dry-run")["warnings"])
    send(rows.format("Coho"), "--replaces", Upload.objects.earliest("pk").pk)
    assert by_season() == {"trial-creek-fall-2025": 12}
