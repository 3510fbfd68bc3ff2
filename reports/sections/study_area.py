"""The study area: where the stream lies, its reaches, and their map."""

from collections.abc import Iterator

from reports.document import Block, Text
from reports.sections import survey
from reports.sections.study_map import study_map
from reports.sections.subject import Subject
from reports.sections.wording import stream_in_words


def study_area(subject: Subject) -> Iterator[Block]:
    season, stream = subject.season, subject.season.stream
    if stream.basin and stream.name not in stream.basin:
        name = stream_in_words(season)
        basin = stream.basin.removeprefix("The ").removeprefix("the ")
        yield Text(f"{name[0].upper()}{name[1:]} is part of the {basin}.")
    yield from survey.reaches(subject)
    if found := study_map(season):
        yield Text("The reaches are shown in their order along the stream.", cites=[found.key])
        yield found
