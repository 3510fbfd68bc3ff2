"""The limits on photographs. docs/deployment.md states them."""

from surveys.sheets.problems import refusal

MOST_BYTES = 25 * 2**20
MOST_JPEG_PIXELS = 65_000_000
MOST_OTHER_PIXELS = 25_000_000  # only a JPEG can be decoded at less than its full size
MOST_FOR_A_RECORD = 10
LONG_SIDE = 2048  # pixels, of the picture that is kept
THUMBNAIL_SIDE = 320

IN_WORDS = (
    f"JPEG, PNG or WebP, up to {MOST_BYTES // 2**20} MB, and {MOST_FOR_A_RECORD} for a record. "
    f"It is kept at up to {LONG_SIDE:,} pixels a side, without its position or other hidden details."
)


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise refusal("too-large", f"A photograph can be at most {MOST_BYTES // 2**20} MB.")
