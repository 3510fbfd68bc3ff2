"""Values that a file leaves out, and that someone has given for all of its rows."""

from surveys.sheets import settings
from surveys.sheets.sheet import Sheet


def fill_in(sheet: Sheet) -> None:
    for name, text in sheet.reading.values.items():
        try:
            settings.check_value(name, text, sheet.layout, sheet.reading)
        except ValueError as error:
            sheet.error("bad-setting", str(error), sheet.header.number)
        else:
            if text and name in sheet.layout.by_name:
                _fill_blanks(sheet, name, text)


def _fill_blanks(sheet: Sheet, name: str, text: str) -> None:
    """A row that has a value of its own keeps it, and a row of mere notes stays one."""
    read = list(sheet.positions.values())
    own = [sheet.positions[name]] if name in sheet.positions else []

    def make(cells: list[str]) -> str:
        if own and cells[own[0]]:
            return cells[own[0]]
        return text if any(cells[index] for index in read) else ""

    sheet.derive(name, make, own, f"and “{text}” where it is blank")
