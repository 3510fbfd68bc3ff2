"""Decode a file that claims to be a photograph, and draw it afresh.

Only its pixels are kept. So no position, script or appended data can be served from it.
"""

import io
import struct
from contextlib import suppress
from typing import NamedTuple

from PIL import (
    ExifTags,
    Image,
    ImageCms,
    ImageFile,
    JpegImagePlugin,
    PngImagePlugin,
    WebPImagePlugin,
)

from surveys.photos.limits import (
    LONG_SIDE,
    MOST_JPEG_PIXELS,
    MOST_OTHER_PIXELS,
    THUMBNAIL_SIDE,
    check_size,
)
from surveys.photos.turns import one_at_a_time
from surveys.sheets.problems import InputError, refusal

_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, IndexError, TypeError, struct.error)
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx")
_START_OF_SCAN = b"\xff\xda"
_MOST_SCANS = 1000  # a camera makes about ten, and each is a pass over every pixel
_TURN_OF_ORIENTATION = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


class Redrawn(NamedTuple):
    picture: bytes
    thumbnail: bytes
    width: int
    height: int


def redraw(content: bytes) -> Redrawn:
    picture = decoded(content)
    thumbnail = picture.copy()
    thumbnail.thumbnail((THUMBNAIL_SIDE, THUMBNAIL_SIDE))
    return Redrawn(_as_jpeg(picture), _as_jpeg(thumbnail), *picture.size)


def decoded(content: bytes) -> Image.Image:
    """Upright, shrunk and with no metadata. Raises InputError unless the whole file decodes."""
    check_size(len(content))
    with one_at_a_time():  # the largest picture takes some hundreds of megabytes to decode
        try:
            with _open(content) as original:
                _check_pixels(original)
                return _upright(_shrunk(original), original)
        except InputError:
            raise
        except _DAMAGE:
            raise _damaged() from None


def _open(content: bytes) -> ImageFile.ImageFile:
    """Reads only the header. The file's name counts for nothing, and no other decoder sees it."""
    if content.startswith(b"\xff\xd8\xff"):
        if content.count(_START_OF_SCAN) > _MOST_SCANS:
            raise _damaged()
        return JpegImagePlugin.JpegImageFile(io.BytesIO(content))
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return PngImagePlugin.PngImageFile(io.BytesIO(content))
    if content.startswith(b"RIFF") and content[8:12] == b"WEBP":
        return WebPImagePlugin.WebPImageFile(io.BytesIO(content))
    if content[4:8] == b"ftyp" and any(brand in content[8:40] for brand in _HEIC_BRANDS):
        raise refusal(
            "heic",
            "This is a HEIC photograph, which cannot be read here. Save it as a JPEG. On an "
            "iPhone, Settings > Camera > Formats > Most Compatible makes the camera do so.",
        )
    raise refusal("not-an-image", "This file is not a JPEG, PNG or WebP photograph.")


def _damaged() -> InputError:
    return refusal("damaged-image", "This photograph is damaged, or was cut short.")


def _check_pixels(image: Image.Image) -> None:
    most = MOST_JPEG_PIXELS if image.format == "JPEG" else MOST_OTHER_PIXELS
    if image.width * image.height > most:
        raise refusal(
            "too-many-pixels",
            f"This picture is {image.width:,} × {image.height:,} pixels. "
            f"A {image.format} can have at most {most // 10**6} million.",
        )


def _shrunk(original: Image.Image) -> Image.Image:
    """A new image, in sRGB, that shares nothing with the original but its pixels."""
    scale = min(1, LONG_SIDE / max(original.size))
    size = (max(1, round(original.width * scale)), max(1, round(original.height * scale)))
    original.draft(None, size)  # a JPEG can be decoded at a half, a quarter or an eighth
    original.load()
    small = _in_plain_mode(original).resize(size, Image.Resampling.LANCZOS)
    opacity = small.getchannel("A") if small.mode == "RGBA" else None
    picture = Image.new("RGB", size, "white")
    picture.paste(_in_srgb(small, original.info.get("icc_profile")), mask=opacity)
    return picture


def _in_plain_mode(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits of grey, which converting would clip to white
        return image.point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        return image if image.mode == "RGBA" else image.convert("RGBA")
    return image if image.mode in ("RGB", "L", "CMYK") else image.convert("RGB")


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """Phones use a wider range of colours. With the profile merely dropped, a red tag would fade."""
    if profile:
        with suppress(ImageCms.PyCMSError, OSError):
            source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
            srgb = ImageCms.createProfile("sRGB")
            return ImageCms.profileToProfile(image, source, srgb, outputMode="RGB") or image
    return image


def _upright(picture: Image.Image, original: Image.Image) -> Image.Image:
    with suppress(*_DAMAGE):  # damaged metadata are no reason to lose a sound picture
        orientation = original.getexif().get(ExifTags.Base.Orientation)
        if orientation in _TURN_OF_ORIENTATION:
            return picture.transpose(_TURN_OF_ORIENTATION[orientation])
    return picture


def _as_jpeg(image: Image.Image) -> bytes:
    output = io.BytesIO()
    image.save(output, "JPEG", quality=85)
    return output.getvalue()
