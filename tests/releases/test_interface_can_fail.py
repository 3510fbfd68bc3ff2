"""The check of a release's list names each kind of break, and lets compatible growth pass."""

import sys
from types import ModuleType, SimpleNamespace

import pytest

from tests.releases import RELEASES
from tests.releases.interface import commands, fields, names, routes, settings, signatures
from tests.releases.test_interface import offered

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    ("then", "now", "problem"),
    [
        ("(a, b)", "(a, b, c=...)", None),
        ("(a, b)", "(a, b=..., *, c=...)", None),
        ("(a, *, b, c)", "(a, c, b)", None),
        ("(a, /)", "(renamed)", None),
        ("(*args, **kwargs)", "(*values, a=..., **options)", None),
        ("(a, b=...)", "(a)", "has lost `b`"),
        ("(a, b)", "(a, **others)", "has lost `b`"),
        ("(a, **others)", "(a)", "has lost `**others`"),
        ("(a)", "(a, b)", "now needs `b`"),
        ("(a)", "(a, *, b)", "now needs `b`"),
        ("(a, b=...)", "(a, b)", "has no default for `b`"),
        ("(a, b=...)", "(a, c=..., b=...)", "has moved `b` from place 2 to 3"),
        ("(a, *rest)", "(a, b=..., *rest)", "has moved `rest` from place 2 to 3"),
        ("(a, b)", "(a, *, b)", "takes `b` only by name"),
        ("(a)", "(a, /)", "no longer takes `a` by name"),
    ],
)
def test_arguments_may_only_grow(then, now, problem):
    assert list(signatures.problems(then, now)) == ([problem] if problem else [])


def first_releases(name):
    return {name: offered(RELEASES[0], "names")[name]}


def test_a_removed_function_is_named(monkeypatch):
    monkeypatch.delattr("estimates.methods.cjs.estimate")
    (problem,) = names.broken(first_releases("estimates.methods.cjs.estimate"))
    assert problem.startswith("estimates.methods.cjs.estimate is gone")


def test_a_renamed_argument_is_named(monkeypatch):
    monkeypatch.setattr("estimates.methods.petersen.run", lambda data, choices, progress=None: 0)
    problems = names.broken(first_releases("estimates.methods.petersen.run"))
    assert next(problems).startswith("estimates.methods.petersen.run has lost `options`")


def test_a_removed_method_is_named(monkeypatch):
    monkeypatch.delattr("estimates.methods.carcasses.Carcasses.build")
    problems = names.broken(first_releases("estimates.methods.carcasses.Carcasses"))
    assert list(problems) == ["estimates.methods.carcasses.Carcasses.build is gone"]


def test_a_changed_constructor_is_named():
    then = {"estimates.methods.options.Options": {"()": "(river)"}}
    assert "Options has lost `river`" in next(names.broken(then))


def test_a_module_that_only_forwards_will_do(monkeypatch):
    then = {"surveys.moved.count": "(fish)"}
    assert "No module named 'surveys.moved'" in next(names.broken(then))
    forwarding = ModuleType("surveys.moved")
    forwarding.__getattr__ = lambda name: getattr(SimpleNamespace(count=lambda fish: 0), name)
    monkeypatch.setitem(sys.modules, "surveys.moved", forwarding)
    assert list(names.broken(then)) == []


@pytest.mark.parametrize(
    ("pattern", "name", "methods", "problem"),
    [
        ("/weirs/", "weirs", [], "is gone"),
        ("/health", "health", [], "has moved to /healthz"),
        ("/seasons/<slug:season>/", "season", [], "is gone"),
        ("/api/v1/methods/", "api:methods", ["GET", "DELETE"], "no longer takes DELETE"),
    ],
)
def test_a_changed_route_is_named(pattern, name, methods, problem):
    problems = routes.broken({pattern: {"name": name, "methods": methods}})
    assert list(problems) == [f"The route {name} ({pattern}) {problem}"]


@pytest.mark.parametrize(
    ("key", "change", "problem"),
    [
        ("forecast", {}, "is gone"),
        ("import --weir", {}, "is gone"),
        ("import --length-unit", {"choices": ["mm", "cubits"]}, "no longer takes cubits"),
        ("import --dry-run", {"values": None}, "takes another number of values"),
        ("backup argument 1", {"required": False}, "is now required"),
    ],
)
def test_a_changed_command_is_named(key, change, problem):
    then = commands.listed()
    then[key] = then.get(key, {}) | change
    assert list(commands.broken(then)) == [f"escapement {key} {problem}"]


def test_a_new_flag_may_not_be_required():
    then = commands.listed()
    del then["backup argument 1"], then["import --dry-run"]
    assert list(commands.broken(then)) == ["escapement backup argument 1 is new, and required"]


def test_a_setting_that_is_no_longer_read_is_named():
    problems = settings.broken({"ESCAPEMENT_WEIR": "environment variable"})
    assert list(problems) == ["The environment variable ESCAPEMENT_WEIR is gone"]


def test_a_changed_model_is_named():
    then = {"surveys.Weir": {}, "surveys.Carcass": {"girth": [], "sex": ["F", "X"]}}
    assert list(fields.broken(then)) == [
        "The model surveys.Weir is gone",
        "The field surveys.Carcass.girth is gone",
        "The field surveys.Carcass.sex no longer takes X",
    ]
