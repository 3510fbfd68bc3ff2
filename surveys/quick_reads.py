"""Two ways for a busy page to ask the database less. Neither keeps an answer past its request."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import TypeAlias, TypeVar, cast

from django.db import connection
from django.db.models import Model, QuerySet

from surveys.models import Season

Answer = TypeVar("Answer")
_Value: TypeAlias = int | str

_STAND_IN = 2**31 - 19  # marks where the season's id goes
_REMEMBERED = "_remembered"


class Counts:
    """Counts several of a season's querysets in one statement, whose SQL is written only once.

    Django takes several times as long to write a small query as the database takes to answer it.
    `rows_of` may use nothing of the season but its id.
    """

    def __init__(self, rows_of: Callable[[Season], Sequence[QuerySet[Model]]]) -> None:
        self._rows_of = rows_of
        self._statement: tuple[str, list[_Value]] | None = None

    def __call__(self, season: Season) -> tuple[int, ...]:
        self._statement = self._statement or self._written()
        sql, values = self._statement
        with connection.cursor() as cursor:
            cursor.execute(sql, [season.pk if each == _STAND_IN else each for each in values])
            return tuple(cursor.fetchone())

    def _written(self) -> tuple[str, list[_Value]]:
        queries = [
            rows.order_by().values("pk").query.sql_with_params()
            for rows in self._rows_of(Season(pk=_STAND_IN))
        ]
        counts = ", ".join(f"(SELECT COUNT(*) FROM ({sql}) AS counted)" for sql, _ in queries)
        return f"SELECT {counts}", [value for _, values in queries for value in values]


def only_reading(season: Season) -> None:
    """For a view that will change nothing. From now on, `once_a_page` remembers its answers."""
    vars(season)[_REMEMBERED] = {}


def once_a_page(find: Callable[[Season], Answer]) -> Callable[[Season], Answer]:
    """Has no effect until `only_reading`. Callers share the answer, so must not alter it."""

    @wraps(find)
    def remembering(season: Season) -> Answer:
        remembered = vars(season).get(_REMEMBERED)
        if remembered is None:
            return find(season)
        if find not in remembered:
            remembered[find] = find(season)
        return cast(Answer, remembered[find])

    return remembering
