"""The least that makes an Access 97 file, since no library writes one."""

import struct

from pyopenvba.access._pages import toggle_definition_mask

PAGE, LONG, TEXT = 2048, 4, 10


def database(fish):
    """One table, Fish, whose rows are a number and two texts."""
    header = bytearray(b"\0\1\0\0Standard Jet DB".ljust(PAGE, b"\0"))
    struct.pack_into("<H", header, 0x3C, 1252)
    maps = [b"\0" + struct.pack("<I", page) + b"\1" for page in (3, 5)]
    pages = [
        bytes(toggle_definition_mask(header)),
        _data_page(0, maps),
        _definition(["Id", "Type", "Flags"], ["Name"], rows=1, map_slot=0),
        _data_page(2, [_row(4, 1, 0, "Fish")]),
        _definition(["ID"], ["Crew", "Note"], rows=len(fish), map_slot=1),
        _data_page(4, [_row(*row) for row in fish]),
    ]
    return b"".join(pages)


def _definition(numbers, texts, rows, map_slot):
    names = numbers + texts
    page = struct.pack("<B11xI9xH8xBB6x", 2, rows, len(names), map_slot, 1)
    for at in range(len(numbers)):
        page += struct.pack("<BHH8xBHH", LONG, at, 0, 1, 4 * at, 4)
    for at in range(len(texts)):
        page += struct.pack("<BHH8xBHH", TEXT, len(numbers) + at, at, 0, 0, 255)
    page += b"".join(bytes([len(name)]) + name.encode() for name in names)
    return page.ljust(PAGE, b"\0")


def _row(*cells):
    row = bytes([len(cells)]) + b"".join(struct.pack("<i", c) for c in cells if isinstance(c, int))
    starts = [len(row)]
    for text in (cell for cell in cells if isinstance(cell, str)):
        row += text.encode("cp1252")
        starts.append(len(row))
    jumps = [at for at, start in enumerate(starts) if start >= 256][:1]
    places = [start % 256 for start in reversed(starts)]
    return row + bytes([*places, *jumps, len(starts) - 1, 2 ** len(cells) - 1])


def _data_page(owner, rows):
    starts = [PAGE - sum(map(len, rows[: at + 1])) for at in range(len(rows))]
    top = struct.pack(f"<B3xIH{len(rows)}H", 1, owner, len(rows), *starts)
    return top + b"".join(reversed(rows)).rjust(PAGE - len(top), b"\0")
