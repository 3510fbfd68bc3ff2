"""A function's arguments as text, and whether every call that fitted them still does."""

import inspect
from inspect import Parameter

_BY_PLACE = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
_THE_REST = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def describe(function):
    """Such as "(season, *, user=...)". Annotations and the values of defaults are left out."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # the constructor of a built-in, such as an exception's
        return "(*args)"
    bare = [
        Parameter(each.name, each.kind, default=each.empty if _is_required(each) else ...)
        if each.kind not in _THE_REST
        else Parameter(each.name, each.kind)
        for each in parameters
    ]
    return str(inspect.Signature(bare)).replace("=Ellipsis", "=...")


def problems(then, now):
    """Both are from `describe`."""
    old, new = _parse(then), _parse(now)
    kept = set()
    for place, parameter in enumerate(old):
        successor = _successor(parameter, place, new)
        if successor is None:
            yield f"has lost `{parameter}`".replace("=Ellipsis", "")
            continue
        kept.add(successor.name)
        if problem := _change(parameter, place, successor, new.index(successor)):
            yield problem
    for parameter in new:
        if parameter.name not in kept and _is_required(parameter):
            yield f"now needs `{parameter.name}`"


def _successor(old, place, new):
    if old.kind in _THE_REST:
        found = [each for each in new if each.kind == old.kind]
    elif old.kind == Parameter.POSITIONAL_ONLY:
        found = new[place : place + 1]
    else:
        found = [each for each in new if each.name == old.name and each.kind not in _THE_REST]
    return found[0] if found else None


def _change(old, old_place, new, new_place):
    if old.kind in _BY_NAME and new.kind not in _BY_NAME:
        return f"no longer takes `{old.name}` by name"
    if old.kind in _BY_PLACE and new.kind not in _BY_PLACE:
        return f"takes `{old.name}` only by name"
    if old.kind in (*_BY_PLACE, Parameter.VAR_POSITIONAL) and new_place != old_place:
        return f"has moved `{old.name}` from place {old_place + 1} to {new_place + 1}"
    if _is_required(new) and not _is_required(old):
        return f"has no default for `{old.name}`"
    return None


def _is_required(parameter):
    return parameter.default is Parameter.empty and parameter.kind not in _THE_REST


def _parse(text):
    return list(inspect.signature(eval(f"lambda {text[1:-1]}: None")).parameters.values())
