"""Every route, as a stranger, as each role and as a member of another program."""

import re
from copy import deepcopy

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.access.routes import RANKS, ROUTES, every_route
from tests.surveys.office import rehearsal

pytestmark = pytest.mark.xdist_group("access")

OURS = [route for route in every_route() if not route[0].startswith("admin:")]
DJANGOS = [route for route in every_route() if route[0].startswith("admin:")]
# Sound requests, so that only the id can be at fault.
BODIES = {
    "exclusion": {"excluded": True, "reason": "A test"},
    "removal": {"version": 1, "reason": "A test"},
    "proof": {"version": 1},
    "decision": {"decision": "accepted", "reason": "A test"},
    "approve": {"status": "final"},
    ("record", "-row"): {"version": 1, "changes": {}},
}


def ask(office, rank, method, path, body=None):
    """The reply, and whether it wrote to the database. Nothing lasts."""
    client = office.clients[rank]
    cookies = deepcopy(client.cookies)
    with rehearsal(), CaptureQueriesContext(connection) as queries:
        is_json = path.startswith("/api/") and method != "get"
        form = {"preset": "plain"} if "/preset/" in path else {}
        reply = getattr(client, method)(
            path, *((body or {}, "application/json") if is_json else (form,))
        )
    client.cookies = cookies
    return reply, any(re.match("INSERT|UPDATE|DELETE", query["sql"]) for query in queries)


def is_refusal(reply):
    to_sign_in = re.match("/sign-in/|/admin/login/", reply.headers.get("Location", ""))
    return reply.status_code in (401, 403, 404, 405) or bool(to_sign_in)


def test_the_walk_knows_every_route():
    assert {name for name, *_ in OURS} | {"admin:login"} == ROUTES.keys()


@pytest.mark.parametrize("rank", RANKS[:-1])
def test_each_route_serves_those_who_may_use_it_and_nobody_else(office, rank):
    office.program.is_published = True
    office.program.save()
    wrong = []
    for name, pattern, methods in OURS:
        if name == "api:schema" and rank != "stranger":
            continue  # it is public, and slow to make
        path, served = office.path(pattern), []
        for method in methods:
            reply, wrote = ask(office, rank, method, path)
            may = RANKS.index(rank) >= RANKS.index(ROUTES[name][method != "get"])
            if may and not (name in ("new-season", "from-files") and rank in ("manager", "crew")):
                served.append(not is_refusal(reply) or name == "sign-out")
            elif wrote or not is_refusal(reply):
                wrong.append(f"{method} {path} gave {reply.status_code}")
            elif rank == "outsider" and reply.status_code == 403 and "<" in pattern:
                wrong.append(f"{method} {path} shows that it exists")
            assert re.match("default-src '(self|none)'", reply.headers["Content-Security-Policy"])
        if served and not any(served):
            wrong.append(f"{path} was refused")
    assert wrong == []


def test_another_programs_ids_find_nothing_under_ones_own_season(office):
    own = {"slug": office.elsewhere.slug, "program": office.elsewhere.stream.program.slug}
    for name, pattern, methods in OURS:
        if re.search("<int:pk>|<uuid:uuid>|<slug:stream>", pattern):
            for method in methods:
                body = next((body for end, body in BODIES.items() if name.endswith(end)), None)
                reply, wrote = ask(
                    office, "outsider", method, office.path(pattern, **own) + "?version=1", body
                )
                gone = (204,) if name == "run-progress" else (404, 405)  # its page just reloads
                assert reply.status_code in gone, (method, pattern, reply.content)
                assert not wrote, (method, pattern)


@pytest.mark.parametrize("rank", ["stranger", "outsider"])
def test_no_reply_to_others_names_an_unpublished_programs_river(office, rank):
    for _, pattern, _ in OURS:
        reply, _ = ask(office, rank, "get", office.path(pattern))
        assert not re.search(b"Alder Creek|River Office", reply.getvalue()), pattern


@pytest.mark.parametrize("rank", ["manager", "crew"])
def test_only_the_approved_run_is_shown_below_a_biologist(office, rank):
    other = {"slug": office.season.slug, "pk": office.plain.pk}
    for _, pattern, _ in OURS:
        if "runs/<int:pk>" in pattern:
            assert is_refusal(ask(office, rank, "get", office.path(pattern, **other))[0])
    listed = ask(office, rank, "get", office.path("api/v1/seasons/<slug>/runs/"))[0].json()
    assert [run["id"] for run in listed["results"]] == [office.run.pk]


def test_djangos_admin_is_for_the_sites_administrators(office):
    for name, pattern, methods in DJANGOS:
        path = "/" + re.sub(r"\^?\(\?P.*|<.*?>", "1", pattern)
        for rank in RANKS[:-1] if name not in ("admin:login", "admin:logout") else ():
            assert all(is_refusal(ask(office, rank, method, path)[0]) for method in methods), path
    for path in ("/admin/", "/admin/surveys/user/", "/new-program/"):
        assert ask(office, "site-admin", "get", path)[0].status_code == 200
