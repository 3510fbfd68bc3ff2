"""Every page of a season marks its tab, has a way back, and links to the manual."""

import re

import pytest

from surveys.navigation import PLACES, TABS
from tests.access.routes import every_route

pytestmark = [pytest.mark.xdist_group("access"), pytest.mark.no_database]

_OWN_PAGES = {tab.route for tab in TABS.values()} | {"setup", "draft-report", "recipe"}


def tabs_in(text):
    bar = re.search(r'<nav class="tabs".*?</nav>', text, re.DOTALL)[0]
    return re.findall(r'<a href="[^"]+"[^>]*>(\w+)', bar)


def test_each_page_of_a_season_has_its_tab_its_way_back_and_its_help(office):
    faults = []
    for name, pattern, _ in every_route():
        if not pattern.startswith("seasons/<slug:slug>/") or "." in pattern:
            continue
        reply = office.clients["biologist"].get(office.path(pattern))
        if reply.status_code != 200 or b'class="season-head"' not in reply.getvalue():
            continue
        if name not in PLACES:
            faults.append(f'Add "{name}": Place(TAB, "FILE#ANCHOR") to surveys/navigation.py')
            continue
        head = reply.text.partition('id="content"')[0]
        if head.count('aria-current="page"') != 1:
            faults.append(f"{name} marks no tab")
        if name not in _OWN_PAGES and '<a class="back"' not in reply.text:
            faults.append(f"{name} has no way back")
        if f'href="/manual/{PLACES[name].manual.partition("#")[0]}/' not in reply.text:
            faults.append(f"{name} has no help")
    assert faults == []


@pytest.mark.parametrize(
    ("role", "tabs"),
    [
        ("manager", "Overview Report"),
        ("crew", "Overview Data Report"),
        ("biologist", "Overview Data Review Estimate Report"),
    ],
)
def test_each_role_sees_the_tabs_that_it_may_use(office, role, tabs):
    text = office.clients[role].get(office.season.get_absolute_url()).text
    assert tabs_in(text) == tabs.split()
    assert ('class="set-up"' in text) == (role == "biologist")


def test_the_approved_estimates_working_leads_a_manager_back_to_overview(office):
    text = office.clients["manager"].get(office.run.get_absolute_url()).text
    assert f'<a class="back" href="{office.season.get_absolute_url()}">' in text
