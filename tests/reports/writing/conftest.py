import re

import pytest


class Writer:
    """Someone at the Report tab, who sends its forms as a browser would."""

    def __init__(self, client):
        self.client = client

    def open(self, season, section):
        """The hidden fields of the section's editor."""
        page = self.client.get(f"/seasons/{season.slug}/report/text/{section}/").text
        return dict(re.findall(r'type="hidden" name="(seen|wording)" value="(\w+)"', page))

    def write(self, season, section, text, opened=None, **fields):
        form = (opened or self.open(season, section)) | {"text": text} | fields
        return self.client.post(f"/seasons/{season.slug}/report/text/{section}/", form)

    def revise(self, season, **form):
        return self.client.post(f"/seasons/{season.slug}/report/reissue/", form, follow=True)

    def get(self, season, page=""):
        return self.client.get(f"/seasons/{season.slug}/report/{page}")


@pytest.fixture
def writer(signed_in, biologist):
    return Writer(signed_in(biologist))
