"""The precision to expect from a survey design."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any, cast
from urllib.parse import urlencode

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from estimates.forms.runs import PlanForm
from estimates.methods.planning import SEASONS, fresh_periods_for, outlook
from estimates.methods.simulate import Scenario
from estimates.methods.smooth.protocols import PROTOCOLS, prospect
from estimates.methods.smooth.what_if import TAG_LOSS
from reports.document import shown
from surveys.access import Request


def plan_like(result: Mapping[str, Any]) -> str:
    """The planner's address, with a run's own size, rates and share tagged, as far as its form takes them."""

    def typical(name: str) -> float:
        return float(median(row[name] for row in result["periods"] if row[name] is not None))

    sampling = typical("sampling_rate")
    design: dict[str, Any] = {
        "fish": round(result["estimate"]),
        "capture": round(typical("capture") * sampling, 2),
        "periods": len(result["periods"]),
        "sampling_rate": round(sampling),
        "survival": round(typical("survival"), 2),
    }
    design = {name: _within_the_form(name, value) for name, value in design.items()}
    if tagged := result["details"].get("tagged_share"):
        weeks = round(fresh_periods_for(tagged, Scenario(**design)), 2)
        design["fresh_periods"] = _within_the_form("fresh_periods", weeks)
    untested = {row["code"] for row in result["what_if"]}
    design["tag_loss"] = round(result["details"].get("tag_loss", TAG_LOSS), 2)
    design["ageing"] = "decay" if "decay" in untested else ""
    return f"{reverse('plan')}?{urlencode(design)}#protocols"


def _within_the_form(name: str, value: float) -> float:
    field = cast(forms.IntegerField, PlanForm.base_fields[name])
    return min(max(value, cast(float, field.min_value)), cast(float, field.max_value))


def plan(request: Request) -> HttpResponse:
    form = PlanForm(
        request.GET or {name: field.initial for name, field in PlanForm.base_fields.items()}
    )
    context: dict[str, object] = {"form": form, "seasons": SEASONS}
    if form.is_valid():
        scenario = form.scenario()
        changes = {
            "As planned": scenario,
            "Half the run": replace(scenario, fish=scenario.fish // 2),
            "Twice the run": replace(scenario, fish=scenario.fish * 2),
            "A capture rate a quarter higher": replace(
                scenario, capture=min(scenario.capture * 1.25, 0.95)
            ),
            f"Sampling 1 in {scenario.sampling_rate + 1}": replace(
                scenario, sampling_rate=scenario.sampling_rate + 1
            ),
        }
        if scenario.sampling_rate > 1:
            changes["Every carcass handled"] = replace(scenario, sampling_rate=1)
        outlooks = {name: outlook(each) for name, each in changes.items()}
        context |= {"outlook": outlooks["As planned"], "outlooks": outlooks}
        troubles = form.troubles()
        prospects = {name: prospect(scenario, troubles, each) for name, each in PROTOCOLS.items()}
        context["prospects"] = [
            (name, each, each and shown(each.bias, "+%")) for name, each in prospects.items()
        ]
    return render(request, "plan.html", context)
