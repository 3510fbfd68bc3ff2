"""The device and the server give the same answers to one table of cases, cases.json.

`values` says how typed text is read: as a `value` (null is unknown), or `refused`. `checks` says
which `codes` a `new` record raises beside those `stored`.
"""

import json
import uuid
from pathlib import Path

from playwright.sync_api import expect

from surveys.carcasses.reading import read_entry
from surveys.sheets.problems import InputError
from tests.browser import MARKS

pytestmark = MARKS

CASES = json.loads(Path(__file__).with_name("cases.json").read_text(encoding="utf-8"))
REFUSED = "refused"

# The page's own inputs and modules, so that the limits in its markup are tested too.
ON_THE_DEVICE = """async ({ values, checks }) => {
    const load = (name) => import(new URL(name, document.scripts[0].src));
    const [{ readInputs, columnOf }, { check }, { knownFish }, { storedKit }, { settleUnits }] =
        await Promise.all(["inputs.js", "checks.js", "known.js", "kit.js", "units.js"].map(load));
    const kit = await storedKit(document.body.dataset.season);
    const inputs = [...document.querySelectorAll("input[data-kind]")];

    function read(column, typed) {
        const name = column.replace("_cm", "_mm");
        const input = inputs.find((each) => columnOf(each) === name);
        input.value = typed;
        const inItsUnit = { length_unit: name === column ? "mm" : "cm" };
        settleUnits(inItsUnit);
        const { fields, errors } = readInputs([input], inItsUnit);
        return errors.length ? "refused" : (fields[name] ?? null);
    }
    function codes({ stored, new: given }) {
        const isTyped = (name) => inputs.some((input) => columnOf(input) === name);
        const entries = Object.entries(given).map(([name, value]) => [name, isTyped(name) ? read(name, value) : value]);
        const fish = knownFish(kit, stored.map((fields) => ({ fields, state: "waiting" })));
        return check(Object.fromEntries(entries), { kit, fish, period: given.period }).map(({ code }) => code).sort();
    }
    return { values: values.map(({ column, typed }) => read(column, typed)), checks: checks.map(codes) };
}"""


def expected(case):
    return REFUSED if case.get("refused") else case["value"]


def disagreements(cases, found, wanted):
    return [(case, got) for case, got in zip(cases, found, strict=True) if got != wanted(case)]


def row_with(case):
    row = {"period": 1, "action": "tagged", "tag": "1"}
    if case["column"] == "count":
        row = {"period": 1, "action": "chopped"}
    return row | {case["column"]: case["typed"]}


def test_the_device_gives_the_tables_answers(open_device):
    found = open_device().page.evaluate(ON_THE_DEVICE, CASES)

    def value(case):
        return REFUSED if "device_refuses" in case else expected(case)

    def codes(case):
        return sorted(case["codes"] + case.get("only_on_device", []))

    assert disagreements(CASES["values"], found["values"], value) == []
    assert disagreements(CASES["checks"], found["checks"], codes) == []


def test_the_server_reads_the_tables_values():
    def read(case):
        try:
            entry = read_entry(row_with(case))
        except InputError:
            return REFUSED
        row = entry.values() | (entry.conditions or {})
        value = row.get(case["column"].replace("_cm", "_mm"))
        return None if value == "" else value

    assert disagreements(CASES["values"], map(read, CASES["values"]), expected) == []


def test_the_api_raises_the_tables_codes(api):
    def codes(case):
        rows = [*case["stored"], case["new"]]
        records = [{"id": str(uuid.uuid4()), "reach": "R1", **row} for row in rows]
        undos = [{"id": record["id"], "undo": True} for record in reversed(records)]
        receipts = api.post("records/", {"records": records + undos})["receipts"]
        assert REFUSED not in [receipt["outcome"] for receipt in receipts], case
        return sorted({problem["code"] for problem in receipts[len(rows) - 1]["problems"]})

    found = map(codes, CASES["checks"])
    assert disagreements(CASES["checks"], found, lambda case: sorted(case["codes"])) == []


def test_numbers_with_commas_are_stored_as_meant_and_a_large_tally_is_asked(open_device, api):
    api.enter("412", sex="F")
    device = open_device()
    device.tag.fill("412.0")
    expect(device.hints).to_contain_text("Tag 412 is on another fish")
    device.tag.fill("5,000")
    device.tap("Save tagged fish")
    expect(device.hints).to_contain_text("may be 5 or 5000")
    device.tag.fill("1,412")
    device.length.fill("1,020")
    device.tap("Save tagged fish")
    expect(device.last).to_have_text("Saved: 1412 tagged, 1020 mm")

    device.tap(device.choice("Tally"))
    for typed, count in (("1,000", "1,000"), ("10,000", "10,000"), ("2525", "2,525")):
        device.field("Next tap adds").clear()
        device.field("Next tap adds").press_sequentially(typed)
        for label in ("Ad-clipped", "Not clipped"):  # another button is no answer
            device.tap(device.tally(label))
            expect(device.hints).to_contain_text(f"{count} fish is a very large tally")
        if typed == "1,000":
            device.tap(device.tally("Not clipped"))
            expect(device.last).to_contain_text("Saved: 1000 chopped")
    device.wait_until_sent()
    stored = {(r["tag"], r["count"], r["fork_length_mm"]) for r in api.records()}
    assert stored == {("412", 1, None), ("1412", 1, 1020), ("", 1000, None)}
