"""The headline, and a methods paragraph written from the settings that were really used."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from estimates.methods import live
from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from estimates.rounding import whole_steps, whole_totals
from reports.document import Block, Text, day, in_words
from reports.sections.estimate import in_fish
from reports.sections.live import method_in_words
from reports.sections.subject import Subject

_PARTS = {
    "in-river": "spawned in the river",
    "hatchery": "went to a hatchery",
    "harvest": "were harvested",
}


def summary(subject: Subject) -> Iterator[Block]:
    season, run, working = subject.season, subject.run, subject.working
    if season.is_simulated:
        yield Text("These data are simulated. They describe no real river.", "note")
    if run is None or working is None:
        yield Text(f"{season} has no estimate yet.", "lead")
        return
    how = "reported" if run.totals.get("is_reported") else "estimated"
    what = "harvest" if run.totals.keys() & _PARTS.keys() == {"harvest"} else "escapement"
    yield Text(f"The {how} {what} of {season} is {in_fish(run.result)}.", "lead")
    totals, sentences = whole_totals(run.totals, run.result["estimate"]), []
    if (
        len(parts := [f"{totals[n]:,.0f} {words}" for n, words in _PARTS.items() if n in totals])
        > 1
    ):
        sentences.append(f"Of these, {in_words(parts)}.")
    if "adult" in totals and "grilse" in totals:
        rest = f", with {totals['unsized']:,.0f} not split by size" if totals.get("unsized") else ""
        sentences.append(
            f"There were {totals['adult']:,.0f} adults and {totals['grilse']:,.0f} grilse{rest}."
        )
    steps = whole_steps(run.result)[0] if run.is_recipe else []
    if steps and steps[0].fish != steps[-1].fish:
        sentences.append(
            f"“{run.result['components'][0]['name']}” was expanded from "
            f"{steps[0].fish:,} to {steps[-1].fish:,}."
        )
    if run != working:
        sentences.append(
            f"For comparison, Escapement's recomputation from the season's data gives {in_fish(working.result)}."
        )
    if sentences:
        yield Text(" ".join(sentences))
    working.season = season
    if working.is_out_of_date:
        yield Text(
            "The records changed after this estimate was made. Tables of records show them "
            "as they stood on the report's date, so they may not agree with its working."
        )
    if season.credit:
        yield Text(season.credit, "note")


def methods(subject: Subject) -> Iterator[Block]:
    run = subject.working
    if run is None or subject.run is None:
        return
    sentences = (
        [
            f"The approved figure is taken as published. {subject.run.label}. It was recomputed as follows."
        ]
        if run != subject.run
        else []
    )
    sentences += (
        _recipe(run)
        if run.is_recipe
        else _base("The estimate", subject.units.restate(run.label), run.result)
    )
    if run.lower is not None and run.result["method"] != "smooth" and not _is_only_live(run):
        kind = (
            "the monitoring plan's percentile bootstrap"
            if run.settings["interval"] == "percentile"
            else "resampling"
        )
        carried = (
            ", and each ratio was redrawn from its own counts in every one"
            if any(c.get("steps") for c in run.result.get("recipe", {}).get("components", []))
            else ""
        )
        sentences.append(
            f"The {run.level:.0%} interval is from {kind}, with {run.settings['replicates']:,} replicates{carried}."
        )
    sentences.append(f"The estimate used {run.software}, with seed {run.settings['seed']}.")
    yield Text(" ".join(sentences))
    for notice in run.result["warnings"]:
        yield Text(f"{notice['level'].capitalize()}: {notice['message']}", "note")


def _is_only_live(run: EstimateRun) -> bool:
    """Such a run's interval is its base's own."""
    components = run.result.get("recipe", {}).get("components", [])
    return [c["base"] in live.LABELS and not c.get("steps") for c in components] == [True]


def _recipe(run: EstimateRun) -> Iterator[str]:
    recipe, seen = run.result["recipe"], run.result["tables"]["steps"]
    dates = [
        f"{word} {day(date.fromisoformat(recipe[name]))}"
        for name, word in (("start_date", "from"), ("end_date", "up to"))
        if name in recipe
    ]
    if dates:
        yield f"Only records {' '.join(dates)} belong to this run."
    for number, component in enumerate(run.result["components"]):
        name = f"“{component['name']}”" + (
            ", which is subtracted," if component["subtract"] else ""
        )
        own = (
            recipe["components"][number].get("settings") if component["result"]["periods"] else None
        )
        yield from _base(f"The part {name}", component["label"], component["result"], own)
        steps = [step for step in seen if step["component"] == number][1:]
        words = [
            s["label"][0].lower() + s["label"][1:] + (f" ({s['counts']})" if s["counts"] else "")
            for s in steps
        ]
        if words:
            yield f"Its steps, in order: {'; '.join(words)}."


def _base(
    name: str, label: str, result: dict[str, Any], settings: dict[str, Any] | None = None
) -> Iterator[str]:
    if result["method"] not in METHODS:
        yield f"{name} starts from {result['estimate']:,.0f} ({label})."
        if result["method"] in live.LABELS:
            yield method_in_words(result)  # its own section gives the settings, with their sources
        elif settings:
            chosen = (
                f"{n.replace('_', ' ')} {', '.join(v) if isinstance(v, list) else v}"
                for n, v in settings.items()
            )
            yield f"Its settings were: {'; '.join(chosen)}."
        return
    periods = result["periods"]
    yield (
        f"{name} is by mark-recapture over {len(periods)} survey periods, with "
        f"{sum(row['recaptured'] for row in periods):,.0f} recaptures: {label}."
    )
    if choice := result.get("choice"):
        yield choice["reason"]
    if result["method"] == "smooth":
        yield "Its interval is log-normal in the number of carcasses never seen."
    elif (model := result["model"]) and len(result["models"]) > 1:
        score = "QAICc" if model["qaicc"] else "AICc"
        yield (
            f"Of {len(result['models'])} models, {score} ranked this first, with weight {model['weight']:.2f}."
        )
    if sampled := [
        f"period {row['period']} (1 in {row['sampling_rate']:g})"
        for row in periods
        if row["sampling_rate"] > 1
    ]:
        yield f"Carcasses were subsampled in {in_words(sampled)}."
