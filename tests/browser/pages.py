"""Screens to open a page on, and steps that several tests take."""

import shutil

import pytest

DESK = {"viewport": {"width": 1280, "height": 800}}
# What a 390 × 844 phone leaves to a page, between the browser's own bars.
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}


def find_chromium():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return next(found, None) or pytest.skip("Chromium is not installed")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def type_sign_in(page, username, password):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")
