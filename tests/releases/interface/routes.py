"""Each route's name and pattern, and the HTTP methods of those in the API."""

import re
from uuid import UUID

from django.urls import NoReverseMatch, Resolver404, URLResolver, get_resolver, resolve, reverse

_PARAMETER = re.compile(r"<(\w+):(\w+)>")
_EXAMPLES = {"int": 7, "slug": "a-slug", "str": "text", "path": "a/path", "uuid": UUID(int=7)}


def walk(patterns=None, prefix="/", namespace=""):
    """Each route's full name, full pattern and view. Django's admin is Django's to keep."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(each.pattern)
        if not isinstance(each, URLResolver):
            yield f"{namespace}{each.name}", pattern, each.callback
        elif each.namespace != "admin":
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from walk(each.url_patterns, pattern, inner)


def listed():
    return {pattern: {"name": name, "methods": _methods(view)} for name, pattern, view in walk()}


def broken(then):
    for pattern, route in then.items():
        for problem in _problems(pattern, route["name"], route["methods"]):
            yield f"The route {route['name']} ({pattern}) {problem}"


def _problems(pattern, name, methods):
    values = {key: _EXAMPLES[kind] for kind, key in _PARAMETER.findall(pattern)}
    address = _PARAMETER.sub(lambda found: str(values[found[2]]), pattern)
    try:
        if (now := reverse(name, kwargs=values)) != address:
            yield f"has moved to {now}"
            return
        match = resolve(address)
    except (NoReverseMatch, Resolver404):
        yield "is gone"
        return
    if match.view_name != name:
        yield f"is hidden by {match.view_name}"
    elif lost := set(methods) - set(_methods(match.func)):
        yield f"no longer takes {', '.join(sorted(lost))}"


def _methods(view):
    api = getattr(view, "cls", None)
    return [name.upper() for name in api.http_method_names if hasattr(api, name)] if api else []
