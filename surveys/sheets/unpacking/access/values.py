"""Access's stored values as text, spelled as a workbook's are."""

import math
import struct
import uuid
from collections.abc import Callable
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial

from pyopenvba.access import _rows, _tdef

from surveys.sheets.unpacking.access.tables import Column
from surveys.sheets.unpacking.cells import as_text

_FIXED_BINARY = 0x11


def column(name: str, kind: int, read_text: Callable[[bytes], str], scale: int = 0) -> Column:
    """`kind` is Access's code for the type, and `read_text` decodes a text or a memo."""
    if kind == _tdef.TYPE_BOOLEAN:
        return Column(name, lambda _: "TRUE", null="FALSE")  # it is stored as null or not null
    if kind in (_tdef.TYPE_TEXT, _tdef.TYPE_MEMO):
        return Column(name, read_text)
    if kind == _tdef.TYPE_NUMERIC:
        return Column(name, lambda raw: _plain(_rows.decode_numeric(raw, scale)))
    return Column(name, lru_cache(maxsize=1024)(_DECODERS.get(kind, _unknown)))


def calculated(name: str, kind: int, read: Callable[[bytes], bytes]) -> Column:
    """A calculated column stores each result after a header of 20 bytes, which ends in its length."""
    special = {_tdef.TYPE_BOOLEAN: _calculated_yes_no, _tdef.TYPE_NUMERIC: _calculated_decimal}
    decode = special.get(kind) or column(name, kind, _rows.decode_text).decode

    def result(raw: bytes) -> str:
        stored = read(raw)
        length = int.from_bytes(_sized(stored[16:20], 4), "little")
        return decode(_sized(stored[20 : 20 + length], length)) if length else ""

    return Column(name, result)


def _calculated_yes_no(raw: bytes) -> str:
    return "TRUE" if raw[0] else "FALSE"


def _calculated_decimal(raw: bytes) -> str:
    scale, negative, high, low = struct.unpack("<xxBBIQ", _sized(raw, 16))
    return _plain(Decimal(f"{'-' if negative else ''}{high << 64 | low}E-{scale}"))


def _sized(raw: bytes, size: int) -> bytes:
    if len(raw) != size:
        raise ValueError("a value of the wrong size")
    return raw


def _whole(size: int, raw: bytes) -> str:
    return str(int.from_bytes(_sized(raw, size), "little", signed=size > 1))


def _plain(number: Decimal) -> str:
    text = f"{number:f}" if number else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _currency(raw: bytes) -> str:
    return _plain(Decimal(_whole(8, raw)).scaleb(-4))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError("not a number")
    return number


def _double(raw: bytes) -> str:
    return as_text(_finite(struct.unpack("<d", _sized(raw, 8))[0]))


def _single(raw: bytes) -> str:
    """The fewest digits that are stored as these bytes: 296.3, not 296.29998779."""
    number = _finite(struct.unpack("<f", _sized(raw, 4))[0])
    rounded = (float(f"{number:.{digits}g}") for digits in range(6, 10))
    return as_text(next(each for each in rounded if struct.pack("<f", each) == raw))


def _date(raw: bytes) -> str:
    moment = _rows.decode_datetime(_sized(raw, 8))
    # It is stored as a fraction of a day, so 08:30 can come back as 08:29:59.999999.
    return _moment((moment + timedelta(seconds=0.5)).replace(microsecond=0))


def _extended_date(raw: bytes) -> str:
    """Stored as digits: the days since the year 1, then the time in tenths of a microsecond."""
    days, ticks, _ = raw.split(b":")
    return _moment(datetime.min + timedelta(days=int(days), seconds=int(ticks) // 10**7))


def _moment(moment: datetime) -> str:
    if moment.date() == _rows.EPOCH.date():
        return moment.time().isoformat()
    return (moment.date() if moment.time() == time.min else moment).isoformat()


def _guid(raw: bytes) -> str:
    return f"{{{uuid.UUID(bytes_le=_sized(raw, 16))}}}".upper()


def _blank(raw: bytes) -> str:
    return ""


def _unknown(raw: bytes) -> str:
    raise ValueError("a type that Access does not have")


_DECODERS: dict[int, Callable[[bytes], str]] = {
    _tdef.TYPE_BYTE: partial(_whole, 1),
    _tdef.TYPE_INT: partial(_whole, 2),
    _tdef.TYPE_LONG: partial(_whole, 4),
    _tdef.TYPE_BIGINT: partial(_whole, 8),
    _tdef.TYPE_MONEY: _currency,
    _tdef.TYPE_FLOAT: _single,
    _tdef.TYPE_DOUBLE: _double,
    _tdef.TYPE_DATETIME: _date,
    _tdef.TYPE_EXTENDED_DATETIME: _extended_date,
    _tdef.TYPE_GUID: _guid,
    _tdef.TYPE_BINARY: _blank,
    _tdef.TYPE_OLE: _blank,
    _tdef.TYPE_COMPLEX: _blank,
    _FIXED_BINARY: _blank,
}
