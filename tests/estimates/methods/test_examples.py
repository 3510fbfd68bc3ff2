"""The examples in docstrings and in the manual give what they say."""

import doctest
from importlib import import_module

import pytest

from estimates.methods.registry import METHODS
from tests.support import ROOT

pytestmark = pytest.mark.no_database

WITH_EXAMPLES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("surveys", "estimates", "reports")
    for path in (ROOT / package).rglob("*.py")
    if ">>> " in path.read_text(encoding="utf-8")
)


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_a_modules_examples_run(module):
    failed, tried = doctest.testmod(import_module(module))
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_an_example(method):
    assert ">>> " in METHODS[method].run.__doc__


def test_the_manuals_examples_run():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 0) == (0, True)
