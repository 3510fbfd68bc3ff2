"""Draw an uploaded logo afresh, as a small PNG that holds nothing but its pixels."""

import base64
import io

from PIL import Image

from surveys.photos.images import decoded
from surveys.sheets.problems import InputError, refusal

MOST_BYTES = 5_000_000
# Every issued report keeps a copy, so a photograph is shrunk until it is this small.
_MOST_STORED_BYTES = 200_000
_LONG_SIDE = 900


def redrawn_logo(content: bytes) -> str:
    """In base64. Transparent parts become white, which is the colour of the page."""
    if len(content) > MOST_BYTES:
        raise refusal("too-large", f"A logo can be at most {MOST_BYTES // 10**6} MB.")
    try:
        picture = decoded(content)
    except InputError as error:
        if error.problems[0].code == "too-many-pixels":
            raise
        raise refusal(
            "not-an-image", "This file cannot be read as a PNG, JPEG or WebP picture."
        ) from None
    side = _LONG_SIDE
    while len(png := _as_png(picture, side)) > _MOST_STORED_BYTES:
        side = side * 3 // 4
    return base64.b64encode(png).decode()


def _as_png(picture: Image.Image, side: int) -> bytes:
    small, output = picture.copy(), io.BytesIO()
    small.thumbnail((side, side))
    small.save(output, "PNG")
    return output.getvalue()
