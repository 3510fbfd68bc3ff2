"""The order of a program's streams."""

from django import forms
from django.http import QueryDict

from surveys.models import Program, Stream
from surveys.stream_order import StreamOrder


class StreamOrderForm(forms.Form):
    """A number for each stream, in the order that tables now give them."""

    def __init__(self, program: Program, data: QueryDict | None) -> None:
        super().__init__(data)
        order = StreamOrder(program.streams.filter(is_total=False))
        self._streams = {f"stream-{stream.pk}": stream for stream in order.streams}
        for name, stream in self._streams.items():
            self.fields[name] = forms.IntegerField(
                label=stream.name,
                required=False,
                min_value=1,
                max_value=9999,
                initial=stream.position,
                help_text=": ".join(filter(None, (stream.basin, stream.area))),
            )

    def moved(self) -> list[Stream]:
        """The streams whose number was changed, with their new one, unsaved."""
        changed = [name for name in self.changed_data if name in self.data]
        for name in changed:
            self._streams[name].position = self.cleaned_data[name]
        return [self._streams[name] for name in changed]
