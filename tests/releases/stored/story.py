"""A year in a small office, which leaves behind one of everything that can be stored."""

from uuid import uuid4

from tests.releases.stored import cast, sheets
from tests.releases.stored.visitor import Visitor
from tests.surveys.photos.pictures import jpeg

REASON = "Checked against the paper sheet"
FEW = {"replicates": 50, "seed": 7}


def tell(site):
    crew, biologist = Visitor(site, cast.SHEETS, "crew"), Visitor(site, cast.SHEETS, "biologist")
    (site.home / "grandtab.csv").write_text(sheets.GRANDTAB)
    site.run("history", "grandtab.csv", "--run", "fall")
    (site.home / "grandtab.csv").unlink()
    _final_season(Visitor(site, cast.FINAL, "biologist"))
    _escapemr_season(Visitor(site, cast.ESCAPEMR, "biologist"))
    _upload_carcasses(crew)
    _enter_on_a_device(crew, biologist)
    _correct_carcasses(biologist)
    _fill_ledgers(biologist)
    _keep_own_fields(biologist)
    _follow_redds(biologist)
    _inform_the_report(biologist)
    _draw_the_river(biologist)
    _keep_a_profile(biologist)
    _attach_photographs(crew)
    _review(biologist)
    _estimate(biologist)
    _leave_uploads_unfinished(crew)


def _send(person, name, content, kind="carcasses", /, state="imported", **options):
    file = (name, content.encode() if isinstance(content, str) else content)
    upload = person.send_files({"sheet": file}, kind, confirm=state != "preview", **options)
    assert upload["state"] == state, upload["report"]["errors"]
    return upload


def _edit(person, kind, row, **changes):
    person.put(f"{kind}/{row['id']}/", version=row["version"], changes=changes, reason=REASON)


def _run(biologist, **settings):
    run = biologist.finished_run(biologist.post("runs/", FEW | settings))
    assert run["status"] == "done", run["error"]
    return run


def _approve(biologist, run, status="preliminary"):
    biologist.post(f"runs/{run['id']}/approval/", {"status": status, "reason": REASON})


def _final_season(biologist):
    _send(biologist, "table.csv", sheets.TABLE, "table")
    _approve(biologist, _run(biologist, method="schaefer"), "final")
    biologist.post("reopening/", {"reason": "Schaefer runs high"})
    _approve(biologist, _run(biologist, method="jolly-seber"), "final")


def _escapemr_season(biologist):
    upload = biologist.send_files(sheets.escapemr_files(), "escapemr")
    assert upload["state"] == "imported", upload
    _edit(biologist, "records", biologist.listed("records", tag="1")[0], fork_length_mm=700)
    _approve(biologist, _run(biologist))  # the default method, which selects its model
    for method in ("cjs-complete", "jolly-seber", "jolly-seber-superpopulation", "latent", "auc"):
        _run(biologist, method=method)
    _run(biologist, method="cjs", capture="sex", survival="length")
    _run(biologist, method="petersen", sex="F")
    impossible = biologist.post("runs/", FEW | {"min_length": 5000})
    assert biologist.finished_run(impossible)["status"] == "failed"
    _send(biologist, "females.csv", sheets.TABLE, "table", name="Females", is_whole_run=False)
    _send(biologist, "edited-table.csv", sheets.TABLE, "table", name="Males", is_whole_run=False)
    table = biologist.one("tables", name="Males")
    table["rows"][0]["marked"] = 44
    biologist.put(f"tables/{table.pop('id')}/", **table)


def _upload_carcasses(crew):
    _send(crew, "simulated.csv", sheets.simulated_sheet())
    _send(crew, "week-3.csv", sheets.WEEK_3)
    _send(crew, "boat-b.xlsx", sheets.as_workbook(sheets.boat_day("Boat B", 501, length=790)))
    _send(crew, "own-words.csv", sheets.OWN_WORDS, reading=sheets.OWN_READING)
    _send(crew, "superseded.csv", sheets.boat_day("Boat D", 701, length=690))
    _send(crew, "superseding.csv", sheets.boat_day("Boat D", 701, length=960))
    undone = _send(crew, "undone.csv", sheets.boat_day("Boat E", 801))
    crew.post(f"uploads/{undone['id']}/undo/")


def _enter_on_a_device(crew, biologist):
    def send(outcome, **fields):
        record = {"id": str(uuid4()), "date": "2025-11-11", "reach": "R2", **fields}
        (receipt,) = crew.post("records/", {"records": [record]})["receipts"]
        assert receipt["outcome"] == outcome, receipt
        return receipt["id"]

    send("saved", action="tagged", tag="0901", sex="F", fork_length_mm=815, flow_cfs=410)
    corrected = send("saved", action="chopped", count=3, ad_clip="no")
    send("saved", id=corrected, revision=1, action="chopped", count=4, ad_clip="no")
    send("saved", action="recaptured", tag="0999")  # never tagged, so it is flagged
    send("held", action="tagged", tag="0413", sex="F", fork_length_mm=640)
    discarded = send("held", action="tagged", tag="0414", sex="M", fork_length_mm=655)
    biologist.post(f"submissions/{discarded}/settlement/", {"record": None, "reason": REASON})
    withdrawn = send("saved", action="tagged", tag="0902", sex="M", fork_length_mm=930)
    crew.post("records/", {"records": [{"id": withdrawn, "undo": True}]})


def _correct_carcasses(biologist):
    def edit(which, **changes):
        _edit(biologist, "records", biologist.one("records", **which), **changes)

    edit({"tag": "0412", "action": "tagged"}, fork_length_mm=700)
    edit({"tag": "501"}, fork_length_mm=700)
    edit({"tag": "0601"}, sex="M")
    edit({"tag": "", "fork_length_mm": 845}, fork_length_mm=854)
    edit({"count": 37}, count=73)
    recapture = biologist.one("records", tag="0413", action="recaptured")
    biologist.post(f"records/{recapture['id']}/exclusion/", {"excluded": True, "reason": REASON})
    survey = biologist.one("surveys", crew="Boat A", period=3)
    survey = biologist.put(f"surveys/{survey['id']}/", version=survey["version"], flow_cfs=3200)
    biologist.post(f"surveys/{survey['id']}/proof/", {"version": survey["version"]})


def _fill_ledgers(biologist):
    for kind, (text, changes) in sheets.LEDGERS.items():
        _send(biologist, f"{kind}.csv", text, kind)
        _edit(biologist, kind, biologist.listed(kind)[0], **changes)
    _send(biologist, "row-removed.csv", "date,flow_cfs\n2025-11-01,610\n2025-11-02,9999", "flows")
    row = biologist.one("flows", flow_cfs=9999)
    removal = {"version": row["version"], "reason": "The gauge was iced"}
    assert biologist.request("POST", f"flows/{row['id']}/removal/", json=removal).ok
    # Fetching stays off, so nothing is asked of either service.
    biologist.submit("setup/gauges/", flows_station="11370500", temperatures_station="KWK")
    typed = {"date": "2025-10-29", "reach": "R1", "new_redds": 8}
    biologist.post("redd-counts/", {"records": [typed]})


def _keep_own_fields(biologist):
    def add(kind, label, type, choices=""):
        biologist.submit(
            "setup/own-fields/new/", kind=kind, label=label, type=type, choices=choices
        )

    add("carcasses", "Gill colour", "choice", "Red\nPale")
    add("carcasses", "Girth (mm)", "number")
    add("carcasses", "Sent to the lab", "date")
    add("carcasses", "Vial", "text")
    add("redds", "Depth (cm)", "number")
    _send(biologist, "own-fields.csv", sheets.OWN_FIELDS)
    _send(biologist, "redd-depths.csv", sheets.REDD_DEPTHS, "redds")
    _edit(biologist, "records", biologist.one("records", tag="0651"), **{"own:vial": "0021"})


def _follow_redds(biologist):
    for kind, text in sheets.REDDS_THROUGH_TIME.items():
        _send(biologist, f"later-{kind}.csv", text, kind)


def _inform_the_report(biologist):
    for kind, text in sheets.FOR_THE_REPORT.items():
        _send(biologist, f"later-{kind}.csv", text, kind)


def _draw_the_river(biologist):
    """A line with its markers, and another in its place."""
    for top in (40.2, 40.25):
        line = f"river_mile,latitude,longitude\n285,40,-122\n300,{top},-122"
        biologist.post("river/", files={"file": ("line.csv", line)}, data={"confirm": True})


def _keep_a_profile(biologist):
    reading = {"columns": {"Stretch": "reach"}, "codes": {"sex": {"hen": "F"}}}
    _send(biologist, "boat-j.csv", sheets.OTHER_WORDS, reading=reading, profile_name="Boat J")


def _attach_photographs(crew):
    """One on a fish, one that was removed from it, and one whose record never came."""
    fish = crew.one("records", tag="0901")["id"]
    assert crew.attach(fish, jpeg()).ok
    blurred = crew.attach(fish, jpeg((60, 80))).json()
    crew.post(f"photos/{blurred['id']}/removal/", {"reason": "Blurred"})
    assert crew.attach(uuid4(), jpeg()).ok


def _review(biologist):
    """One flag of each code is accepted. The other long fish stays open."""
    first_of_each = {flag["code"]: flag for flag in biologist.listed("flags", status="open")}
    for flag in first_of_each.values():
        biologist.post(f"flags/{flag['id']}/decision/", {"decision": "accepted", "reason": REASON})
    assert biologist.listed("flags", status="open")


def _estimate(biologist):
    _approve(biologist, _run(biologist, method="petersen"))
    steps = [{"kind": "redds", "top": 42, "bottom": 30}]
    components = [
        {"name": "In-river", "base": "carcasses", "steps": steps},
        {"name": "Tributary", "base": "figure", "settings": {"figure": "Tributary"}},
        {"name": "Ladder", "base": "count", "destination": "hatchery"}
        | {"settings": {"kind": "hatchery"}},
    ]
    biologist.put("recipe/", version=0, components=components)
    biologist.submit("report/text/summary/", version=0, text="The creek ran low until November.")
    _approve(biologist, _run(biologist))
    assert biologist.report_file("pdf").content.startswith(b"%PDF")


def _leave_uploads_unfinished(crew):
    # After the estimates, which take numbered tags.
    _send(crew, "colours.csv", sheets.COLOURS, overlap="add")
    _send(crew, "to-undo.csv", sheets.boat_day("Boat F", 811))
    _send(crew, "previewed.csv", sheets.boat_day("Boat G", 821), state="preview")
    _send(crew, "refused.csv", sheets.boat_day("Boat H", 831, length=9000), state="refused")
