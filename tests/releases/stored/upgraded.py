"""A server that has taken over a release's data, and how it differs from what the release showed."""

import gzip
import json

from tests.releases.stored import SHOWN
from tests.releases.stored.showing import SEASONS
from tests.releases.stored.visitor import Visitor


def shown_by(release):
    return json.loads(gzip.decompress((release / SHOWN).read_bytes()))


class Upgraded:
    def __init__(self, site, release):
        self.site, self.release, self.shown = site, release, shown_by(release)
        self.biologists = {slug: Visitor(site, slug, "biologist") for slug in SEASONS}

    def seasons(self):
        """A biologist in each season, and what the release showed of it."""
        return [(self.biologists[slug], self.shown["seasons"][slug]) for slug in SEASONS]


def differences(then, now, where):
    """Where `now` lacks or alters something of `then`. It may have new keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            if key in now:
                yield from differences(then[key], now[key], f"{where}: {key}")
            else:
                yield f"{where}: {key} is gone"
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for place, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{where}[{place}]")
    elif then != now:
        yield f"{where} was {then!r:.300}, and is {now!r:.300}"


def by_id(rows):
    return {row["id"]: row for row in rows}
