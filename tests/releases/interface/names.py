"""The public functions, classes and constants, with their arguments.

A function is listed as its arguments, a constant as "value", and a class as its members, with
its constructor under "()".
"""

import inspect
from enum import Enum
from functools import cached_property

from django.forms import BaseForm, BaseFormSet
from django.utils.functional import cached_property as djangos_cached_property
from django.views import View

from tests.releases.interface import routes, signatures
from tests.releases.interface.source import is_ours, resolve
from tests.releases.interface.uses import public_names

VALUE, CONSTRUCTOR = "value", "()"
_PROPERTIES = (property, cached_property, djangos_cached_property)


def listed():
    views = [view for _, _, view in routes.walk()]
    things = {name: resolve(name) for name in public_names()}
    return {
        name: _describe(thing)
        for name, thing in things.items()
        if not any(thing is view for view in views) and not _is_view_or_form(thing)
    }


def broken(then):
    """Only import and getattr are used, so an old path may be served in any way."""
    for name, description in then.items():
        try:
            thing = resolve(name)
        except (ImportError, AttributeError) as error:
            yield f"{name} is gone ({error})"
            continue
        if isinstance(description, dict):
            yield from _class_problems(name, description, thing)
        else:
            yield from _call_problems(name, description, thing)


def _is_view_or_form(thing):
    from rest_framework.serializers import BaseSerializer  # needs the settings

    kinds = (View, BaseForm, BaseFormSet, BaseSerializer)
    return inspect.isclass(thing) and issubclass(thing, kinds)


def _describe(thing):
    if inspect.isclass(thing) and is_ours(thing.__module__):
        return _members(thing)
    return signatures.describe(thing) if inspect.isroutine(thing) else VALUE


def _members(kind):
    """What it has from our own code. What it inherits from a library is the library's to keep."""
    if issubclass(kind, Enum):
        members = dict.fromkeys(kind.__members__, VALUE)
    else:
        members = {CONSTRUCTOR: signatures.describe(kind)}
    for base in (each for each in reversed(kind.__mro__) if is_ours(each.__module__)):
        for name, member in vars(base).items():
            if name.startswith("_"):
                continue
            if isinstance(member, _PROPERTIES):
                members[name] = VALUE
            elif _is_our_method(member):
                members[name] = signatures.describe(getattr(kind, name))
    return members


def _is_our_method(member):
    function = getattr(member, "__func__", member)
    return inspect.isfunction(function) and is_ours(function.__module__)


def _class_problems(name, members, kind):
    if not inspect.isclass(kind):
        yield f"{name} is no longer a class"
        return
    for member, description in members.items():
        if member == CONSTRUCTOR:
            yield from _call_problems(name, description, kind)
        elif hasattr(kind, member):
            yield from _call_problems(f"{name}.{member}", description, getattr(kind, member))
        elif description != VALUE or member not in getattr(kind, "__dataclass_fields__", ()):
            yield f"{name}.{member} is gone"


def _call_problems(name, description, thing):
    if description == VALUE:
        return
    if not callable(thing):
        yield f"{name} can no longer be called"
        return
    now = signatures.describe(thing)
    for problem in signatures.problems(description, now):
        yield f"{name} {problem}: it took {description}, and takes {now}"
