"""An agency's export names its stream in several columns, and only one need be asked about."""

from surveys.intake.tables.signs import unread_columns, word_set
from surveys.sheets.columns import header_key
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

_STREAM_CODES = word_set("streamcatalogcode streamcode adfgstreamcode streamid streamnumber")
_OF_THE_SURVEY = word_set("tributaryto llid streamvisibility streamvisibilityfeet")


def read_stream(sheet: Sheet) -> None:
    """Of a stream's name and its code, read the one that could still show several streams."""
    named = {simplified(header): index for index, header in enumerate(sheet.given_headers)}
    unread = {column.index: column for column in unread_columns(sheet)}
    for key in _OF_THE_SURVEY:
        if named.get(key) in unread:
            sheet.notes[named[key]] = "There is no field for it"
    if "streamname" not in named or "stream" in sheet.positions:
        return
    found = (unread.get(named.get(key, -1)) for key in ("streamname", *sorted(_STREAM_CODES)))
    if not (columns := [column for column in found if column]):
        return
    chosen = next((column for column in columns if len(column.texts) > 1), columns[0])
    sheet.notes |= {column.index: "Another column names the stream" for column in columns}
    name = header_key(sheet.headers[named["streamname"]])
    if name not in sheet.reading.columns:  # to ignore the name is to count every stream
        sheet.claim("stream", chosen.index, "known by its header")
