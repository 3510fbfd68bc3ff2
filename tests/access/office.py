"""A program with one of everything, and another that must never see it."""

import re
from datetime import date

from django.test import Client

from estimates import approvals, runs
from estimates.methods.options import Options
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.river.recipes import save_recipe
from estimates.settings import RunSettings
from reports import files
from reports.seasons import approved_report
from surveys import own_fields, people, seasons, setup
from surveys.imports import profiles
from surveys.ledgers.kinds import LEDGERS
from surveys.maps import uploading
from surveys.models import AnnualFigure, Membership, Reach, ReddFlight, User
from surveys.photos.attaching import attach
from surveys.sheets.escapemr import File
from surveys.sheets.profiles import Profile
from surveys.views.entry import page_files
from tests.support import run_jobs, simulated_sheet, upload
from tests.surveys.office import SAMPLE, Desk, tagged
from tests.surveys.photos.pictures import jpeg

SHEETS = {
    "redd-counts": "date,reach,new_redds\n2025-10-15,R1,30",
    "redds": "date,reach,redd_id\n2025-10-16,R1,A1",
    "redd-trials": "visible,reported\n40,31",
    "temperatures": "date,water_temp_c\n2025-10-01,11.5",
    "counts": "kind,adult_males\ntrap,30",
    "figures": "name,estimate,source\nWeir,1000,A report",
    "snorkel": "date,reach,observer,fish\n2025-08-12,R1,A,10",
    "live-counts": "date,live,dead\n2025-10-12,40,3",
    "passage": "date,count\n2025-10-01,5",
    "counter-log": "date,hours\n2025-10-01,24",
    "counter-trials": "device_count,true_count\n9,10",
    "species-checks": "date,target,total\n2025-10-01,4,5",
    "reader-tests": "file,reader,fish\nF1,A,5",
    "angler-counts": "date,section,anglers\n2025-10-01,Town,3",
    "interviews": "date,section,kind,hours,kept\n2025-10-01,Town,access,2,1",
    "effort-shares": "hour,share\n9,0.1",
    "openings": "section,first_day,last_day\nTown,2025-10-01,2025-10-31",
    "ages": "scale_sample,age\nS1,3",
    "known-ages": "known_age,read_age,scales\n3,3,20",
    "hatcheries": "hatchery,is_home\nElk Hatchery,yes",
    "printed": "covers,printed,source\nThe river,1000,A report",
    "yearly-results": "year,measure,value,source\n2020,females,55,A report",
    "heads": "head_tag,tag_code\nH1,061234",
    "releases": "tag_code,clipped_and_tagged,released\n061234,250,1000",
    "flows": "date,flow_cfs\n2025-10-01,500",
    "table": "period,examined,marked,from_1,from_2\n1,20,10,,\n2,30,12,4,\n3,25,0,2,5",
}
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")


class Office:
    def __init__(self):
        self.program = people.make_program("River Office")
        self.users = {
            role: self._member(self.program, role, role)
            for role in ("manager", "crew", "biologist", "admin")
        }
        coast = people.make_program("Coast Office")
        self.users["outsider"] = self._member(coast, "outsider", "admin")
        self.users["site-admin"] = self._member(
            self.program, "site-admin", "admin", is_superuser=True, is_staff=True
        )
        # One that the admin has been sent, and one that the admin has sent.
        people.invite(
            people.make_program("Bay Office"), self.users["admin"], "crew", self.users["site-admin"]
        )
        people.invite(self.program, User.objects.create_user("guest"), "crew", self.users["admin"])
        self.elsewhere = seasons.start_season(coast, "Elk Creek", "fall", 2025)
        self.season = seasons.start_season(self.program, "Alder Creek", "fall", 2025)
        self._fill(self.season, self.users["crew"])
        self.tokens = {name: people.make_token(user, "test") for name, user in self.users.items()}
        self.clients = {name: Client() for name in ("stranger", *self.users)}
        for name, user in self.users.items():
            self.clients[name].force_login(user, "django.contrib.auth.backends.ModelBackend")
        self._ids = self._find_ids(self.season)

    @staticmethod
    def _member(program, name, role, **more):
        user = User.objects.create_user(name, **more)
        Membership.objects.create(program=program, user=user, role=role)
        return user

    def _fill(self, season, crew):
        for code in ("R1", "R2"):
            reach = Reach(stream=season.stream, code=code)
            setup.save_reach(season, reach, ["carcasses", "redds", "snorkel"], True, None)
        seasons.add_periods(season, date(2025, 9, 29), 12, 7, None)
        for kind in ("carcasses", "counts"):
            for type in own_fields.TYPES:
                own_fields.add(self.program, kind, f"Some {type}", type, ["one", "two"], None)
        line = File("line.csv", b"river_mile,latitude,longitude\n0,40,-122\n7,40.1,-122")
        uploading.save(season, uploading.receive(season, line, None), uploading.Options(), None)
        assert upload(season, simulated_sheet(250)).imported_at
        self.sheet = upload(season, SAMPLE.replace("0412", "X9"), user=crew)
        for kind, text in SHEETS.items():
            assert upload(season, text, kind).report["errors"] == [], kind
        Desk(season, crew).send(tagged("X9", 2), tagged("X8", fork_length_mm=1700))
        upload(
            season,
            "date,reach,tag,action\n2025-10-01,R1,X7,lost\n2025-10-01,R1,X6,tagged",
            hold=True,
        )
        steps = (Step("factor", value=2),)
        model = {"capture": "1", "survival": "1"}
        save_recipe(
            season, Recipe((Component("River", "carcasses", settings=model, steps=steps),)), 0, None
        )
        season.estimaterun_set.filter(status="queued").delete()
        few = Options(replicates=50, seed=1)
        self.plain = runs.start(season, RunSettings("petersen", few), None, send=False)
        self.run = runs.start(season, RunSettings(options=few), None, send=False)
        run_jobs()
        self.run.refresh_from_db()
        approvals.approve(self.run, "preliminary", None)
        self.file = files.request_file(season, approved_report(season), "csv", True, crew)
        run_jobs()
        self.earlier = seasons.start_season(self.program, "Alder Creek", "fall", 2023)
        upload(self.earlier, SHEETS["table"], "table")
        run_jobs()
        approvals.approve(runs.latest_estimate(self.earlier), "final", None)
        self.figure = AnnualFigure.objects.create(
            stream=season.stream, run="fall", year=2024, total=70
        )

    def _find_ids(self, season):
        """For each word of a pattern, the id that follows it."""
        ids = {
            "people": self.users["crew"].memberships.get().pk,
            "tokens": self.users["admin"].tokens.get().pk,
            "invitations": self.program.invitations.get().pk,
            "reaches": season.stream.reaches.first().pk,
            "periods": season.periods.last().pk,
            "own-fields": self.program.own_fields.first().pk,
            "profiles": profiles.add(
                self.program, Profile("Ours", "carcasses", headers=[["Disc"]]), None
            ).pk,
            "records": season.encounter_set.first().uuid,
            "photos": attach(
                season, season.encounter_set.first().uuid, jpeg(), self.users["crew"]
            ).photograph.uuid,
            "surveys": season.survey_set.first().uuid,
            "tables": season.recoverytable_set.get().uuid,
            "flights": ReddFlight.objects.get().uuid,
            "review": season.flags.first().pk,
            "flags": season.flags.first().pk,
            "held": season.submissions.get(outcome="held").pk,
            "submissions": season.submissions.get(outcome="held").uuid,
            "held-rows": season.held_rows.get().pk,
            "rows": season.held_rows.get().pk,
            "line-files": season.stream.river_files.get().pk,
            "lines": season.stream.lines.get().pk,
            "markers": season.stream.markers.first().pk,
            "carcass": season.encounter_set.first().pk,
            "tally": season.tally_set.first().pk,
            "redd": season.reddsighting_set.first().pk,
            "uploads": self.sheet.pk,
            "runs": self.run.pk,
            "files": self.file.pk,
        }
        ids |= {kind: ledger.rows(season).first().uuid for kind, ledger in LEDGERS.items()}
        return ids | {"<slug:kind>": ids["counts"]}

    def row_of(self, kind):
        return self._ids[kind]

    def path(self, pattern, **changed):
        """A real address for a route."""
        if "<int:pk>/charts/" in pattern:  # a recipe's charts are those of its parts
            changed = {
                "slug": self.earlier.slug,
                "pk": self.earlier.approvals.get().run_id,
            } | changed
        if pattern.startswith("account/invitations/"):
            changed = {"pk": self.users["admin"].invitations.get().pk} | changed
        values = {
            "slug": self.season.slug,
            "program": self.program.slug,
            "kind": "csv" if "download" in pattern else "counts",
            "stream": self.season.stream.slug,
            "species": "chinook",
            "run": "fall",
            "year": 2025,
            "version": 1,
            "code": "implausible-length",
            "last": 10**6,
            "role": "sheet",
            "number": 0,
            "index": 0,
            "line": 0,
            "part": 0,
            "name": "arrivals",
            "size": "narrow",
            "page": "redds",
            "section": "summary",
            "digest": page_files().version,
            "file": "main.js",
            "chapter": "crews",
            "image": "season",
        } | changed

        def fill(found):
            if found[1] in values:
                return str(values[found[1]])
            if pattern.startswith("history/"):
                return str(self.figure.pk)
            return str(self._ids[pattern[: found.start()].split("/")[-2]])

        return "/" + _PARAMETER.sub(fill, pattern)
