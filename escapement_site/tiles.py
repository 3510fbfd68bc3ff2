"""The setting for a map's background tiles."""

import re

from django.core.exceptions import ImproperlyConfigured

# The host goes into the content security policy, so it may hold nothing but a host.
_ADDRESS = re.compile(r"https?://(\{s\}\.)?[a-z0-9.-]+(:\d+)?/\S+", re.IGNORECASE)


def tile_address(text: str) -> str:
    address = text.strip()
    parts = set(re.findall(r"\{(.*?)\}", address.replace("{-y}", "{y}"))) - {"s", "r"}
    if address and not (_ADDRESS.fullmatch(address) and parts == {"x", "y", "z"}):
        raise ImproperlyConfigured(
            "ESCAPEMENT_MAP_TILES must be an address like https://HOST/PATH/{z}/{x}/{y}.png."
        )
    return address
