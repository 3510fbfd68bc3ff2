"""Each of our commands, with its flags and their choices."""

from django.core.management import BaseCommand, get_commands, load_command_class

from tests.releases.interface.source import is_ours

# argparse's `nargs`, and those that still take every command line that it took.
_AS_WIDE = {None: ("?", "+", "*"), "?": ("*",), "+": ("*",)}


def listed():
    djangos = _flags(BaseCommand().create_parser("escapement", ""))
    return {
        f"{command} {flag}".strip(): rules
        for command, app in get_commands().items()
        if is_ours(app)
        for flag, rules in {"": {}, **_flags(_parser(command))}.items()
        if flag not in djangos
    }


def broken(then):
    now = listed()
    for key, rules in then.items():
        if key not in now:
            yield f"escapement {key} is gone"
        elif rules:
            yield from (f"escapement {key} {problem}" for problem in _problems(rules, now[key]))
    for key in now.keys() - then.keys():
        if now[key].get("required") and key.split()[0] in then:
            yield f"escapement {key} is new, and required"


def _problems(then, now):
    if now["required"] and not then["required"]:
        yield "is now required"
    if now["values"] not in (then["values"], *_AS_WIDE.get(then["values"], ())):
        yield "takes another number of values"
    if now["choices"] is None:
        return
    if then["choices"] is None:
        yield f"now takes only {', '.join(now['choices'])}"
    elif lost := [choice for choice in then["choices"] if choice not in now["choices"]]:
        yield f"no longer takes {', '.join(lost)}"


def _parser(command):
    return load_command_class(get_commands()[command], command).create_parser("escapement", command)


def _flags(parser):
    """An argument with no flag is known by its place."""
    flags, place = {}, 0
    for action in parser._actions:
        place += not action.option_strings
        for flag in action.option_strings or [f"argument {place}"]:
            flags[flag] = {
                "values": action.nargs,
                "required": action.required,
                "choices": None if action.choices is None else list(map(str, action.choices)),
            }
    return flags
