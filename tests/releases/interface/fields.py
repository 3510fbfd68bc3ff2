"""Each model's fields, with the values that they may be given where those are a fixed set."""

from django.apps import apps

from tests.releases.interface.source import is_ours


def listed():
    return {
        model._meta.label: {
            field.name: [str(value) for value, _ in field.flatchoices]
            for field in (*model._meta.fields, *model._meta.many_to_many)
        }
        for model in apps.get_models()
        if is_ours(model._meta.app_config.name)
    }


def broken(then):
    now = listed()
    for model, fields in then.items():
        if model in now:
            yield from _problems(model, fields, now[model])
        else:
            yield f"The model {model} is gone"


def _problems(model, then, now):
    for name, choices in then.items():
        if name not in now:
            yield f"The field {model}.{name} is gone"
        elif now[name] and (lost := [choice for choice in choices if choice not in now[name]]):
            yield f"The field {model}.{name} no longer takes {', '.join(lost)}"
