"""The precision to expect from a survey design."""

from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import render

from estimates.forms.runs import PlanForm
from estimates.methods.planning import SEASONS, outlook
from surveys.access import Request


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
    return render(request, "plan.html", context)
