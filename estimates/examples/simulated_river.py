"""The rest of the simulated season: redds, the labs' readings, counts, flow and earlier years."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from estimates.examples import simulated_years
from estimates.examples.loading import add_reach, add_rows
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.river.presets import count_of
from estimates.river.recipes import save_recipe
from surveys.changes.writing import save
from surveys.models import AnnualFigure, Season

FISH_DOWNSTREAM, FISH_AT_THE_HATCHERY = 1000, 600
_SOURCE = "Simulated"
_REDD_SHARES = {"R1": 0.36, "R2": 0.32, "R3": 0.12, "R4": 0.14, "R5": 0.06}
_RELEASES = {2: ("990231", "990232"), 3: ("990221", "990222"), 4: ("990211",)}  # by age at return


def load(season: Season, carcasses: list[dict[str, Any]], rng: np.random.Generator) -> None:
    add_reach(
        season,
        ["redds"],
        False,
        code="R4",
        name="Lower bridge to the ferry",
        upstream=9,
        downstream=4,
    )
    add_reach(
        season, ["redds"], False, code="R5", name="Ferry to the mouth", upstream=4, downstream=0
    )
    first = date(season.year, 10, 16)
    add_rows(
        season,
        "redd-counts",
        (
            {
                "date": first + timedelta(weeks=2 * flight),
                "reach": code,
                "new_redds": rng.poisson(seen * share),
            }
            for flight, seen in enumerate((150, 560, 520, 140))
            for code, share in _REDD_SHARES.items()
        ),
    )
    load_samples(season, carcasses, rng)
    groups = (("F", "adult", 290), ("M", "adult", 250), ("F", "grilse", 10), ("M", "grilse", 50))
    shared = {"kind": "hatchery", "place": "Simulated Hatchery", "source": _SOURCE}
    add_rows(
        season,
        "counts",
        (
            shared | {"sex": sex, "size": size, "origin": origin, "count": n * fifths // 5}
            for sex, size, n in groups
            for origin, fifths in (("hatchery", 4), ("natural", 1))
        ),
    )
    flows = 900 + 5 * np.arange(77) + np.cumsum(rng.normal(0, 18, 77))
    days = (first + timedelta(days=day - 10) for day in range(77))
    add_rows(
        season,
        "flows",
        (
            {"date": d, "station": "SIM", "flow_cfs": round(f)}
            for d, f in zip(days, flows, strict=True)
        ),
    )
    for year in range(season.year - 6, season.year):
        total, is_old = round(rng.lognormal(8.5, 0.3)), year < season.year - 3
        limits = {} if is_old else {"lower": round(0.91 * total), "upper": round(1.11 * total)}
        method = "Schaefer" if is_old else "Cormack-Jolly-Seber"
        save(
            AnnualFigure(
                stream=season.stream,
                run=season.run,
                year=year,
                total=total,
                method=method,
                source=_SOURCE,
                **limits,
            ),
            None,
        )
    simulated_years.load(season)
    steps = (
        Step("redds"),
        Step("split-sex"),
        Step("split-size", "F"),
        Step("split-size", "M"),
        Step("eggs", value=4800),
    )
    spawners = Component("In-river spawners", "carcasses", steps=steps)
    save_recipe(
        season, Recipe((spawners, count_of("hatchery", "Hatchery returns", "hatchery"))), 0, None
    )


def load_samples(season: Season, carcasses: list[dict[str, Any]], rng: np.random.Generator) -> None:
    def age(row: dict[str, Any]) -> int:
        length = row["fork_length_mm"] + rng.normal(0, 20) + 60 * (row["sex"] == "F")
        return 2 if length < 690 else 3 if length < 880 else 4

    scales = [row for row in carcasses if row.get("scale_sample")]
    add_rows(
        season,
        "ages",
        (
            {"scale_sample": r["scale_sample"], "age": age(r) if rng.random() < 0.95 else None}
            for r in scales
        ),
    )
    add_rows(
        season,
        "releases",
        (
            {
                "tag_code": code,
                "brood_year": season.year - years,
                "hatchery": simulated_years.OTHER_HATCHERY
                if index
                else simulated_years.HOME_HATCHERY,
            }
            | {"clipped_and_tagged": 100_000, "released": 102_000 if index else 400_000}
            for years, codes in _RELEASES.items()
            for index, code in enumerate(codes)
        ),
    )
    heads = []
    for row in (row for row in carcasses if row.get("head_tag")):
        status = str(rng.choice(["read", "no-tag", "lost"], p=[0.92, 0.06, 0.02]))
        code = str(rng.choice(_RELEASES[age(row)])) if status == "read" else ""
        heads.append({"head_tag": row["head_tag"], "status": status, "tag_code": code})
    add_rows(season, "heads", heads)
