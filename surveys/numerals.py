"""Numbers as people read them, on pages, in reports and at the command line."""

BLANK = "–"


def figure(value: float | str | None, places: int = 0) -> str:
    """A number with thousands separated, or a dash if there is none."""
    if value is None or isinstance(value, str):
        return value or BLANK
    return (
        f"{round(value, places) + 0:,.{places}f}".replace("-", "−")
        if round(value, places)
        else f"{0:.{places}f}"
    )


def percent(value: float | str | None, places: int | None = None) -> str:
    if value is None or isinstance(value, str):
        return value or BLANK
    return f"{round(value * 100, 6):g}%" if places is None else f"{value:.{places}%}"
