"""Only a whole image is taken, and only its pixels are kept."""

import struct
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageCms

from surveys.photos.images import redraw
from surveys.sheets.problems import InputError
from tests.surveys.photos.pictures import RED, flag, jpeg, opened, red_corner, saved

pytestmark = pytest.mark.no_database

NOISE = Image.effect_noise((200, 150), 60).convert("RGB")
KINDS = ("JPEG", "PNG", "WEBP")


def refusal_of(content):
    with pytest.raises(InputError) as refused:
        redraw(content)
    return refused.value.problems[0]


def png_claiming(width, height):
    content = saved(flag(), "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def jpeg_claiming(width, height):
    content = jpeg()
    at = content.index(b"\xff\xc0") + 5
    return content[:at] + struct.pack(">HH", height, width) + content[at + 4 :]


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_picture_is_shrunk_and_a_small_one_is_not_enlarged(kind):
    large, small = (redraw(saved(flag(size), kind)) for size in ((2560, 640), (80, 60)))
    assert opened(large.picture).size == (large.width, large.height) == (2048, 512)
    assert opened(large.thumbnail).size == (320, 80)
    assert (opened(small.picture).format, opened(small.picture).size) == ("JPEG", (80, 60))


# From the Exif standard: the sides of the scene that the first row and column of pixels show.
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_picture_is_turned_upright(orientation):
    corner = ("top left", "top right", "bottom right", "bottom left")[(orientation - 1) % 4]
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    redrawn = redraw(jpeg(exif=exif))
    assert red_corner(redrawn.picture) == red_corner(redrawn.thumbnail) == corner
    assert (redrawn.width, redrawn.height) == ((60, 80) if orientation > 4 else (80, 60))


@pytest.mark.parametrize("kind", KINDS)
def test_no_position_comment_or_appended_data_is_kept(kind):
    exif = Image.Exif()
    exif[ExifTags.Base.Artist] = "SECRET"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (40.0, 35.0, 1.0)}
    content = saved(flag(), kind, exif=exif, comment="SECRET", xmp=b"<x>SECRET</x>")
    assert opened(content).getexif().get_ifd(ExifTags.IFD.GPSInfo)
    redrawn = redraw(content + b"<script>SECRET</script>")
    for kept in (redrawn.picture, redrawn.thumbnail):
        assert b"SECRET" not in kept
        assert [marker for marker, _ in opened(kept).applist] == ["APP0"]


def test_damaged_metadata_do_not_lose_the_picture():
    content = jpeg(exif=b"Exif\0\0nonsense", icc_profile=b"nonsense")
    assert red_corner(redraw(content).picture) == "top left"


@pytest.mark.parametrize(
    ("image", "kind", "colour"),
    [
        (Image.new("RGBA", (9, 9), (0, 0, 0, 0)), "PNG", (255, 255, 255)),
        (Image.new("LA", (9, 9), (0, 255)), "PNG", (0, 0, 0)),
        (Image.new("I;16", (9, 9), 32896), "PNG", (128, 128, 128)),
        (Image.new("1", (9, 9), 1), "PNG", (255, 255, 255)),
        (Image.new("RGB", (9, 9), RED).quantize(), "PNG", RED),
        (Image.new("CMYK", (9, 9), (0, 255, 255, 0)), "JPEG", (255, 0, 0)),
        (Image.new("L", (9, 9), 90), "JPEG", (90, 90, 90)),
    ],
    ids=lambda each: getattr(each, "mode", ""),
)
def test_every_way_of_storing_colour_keeps_its_look(image, kind, colour):
    kept = opened(redraw(saved(image, kind)).picture)
    assert kept.getpixel((4, 4)) == pytest.approx(colour, abs=3)


def test_a_colour_profile_is_applied_before_it_is_dropped():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"----").replace(b"bXYZ", b"rXYZ").replace(b"----", b"bXYZ")
    kept = opened(redraw(jpeg(icc_profile=swapped)).picture)
    assert kept.getpixel((10, 10)) == pytest.approx(RED[::-1], abs=6)


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>',
        b"<!doctype html><script>alert(1)</script>",
        b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n",
        saved(flag(), "TIFF"),
    ],
    ids=["empty", "svg", "html", "postscript", "tiff"],
)
def test_another_kind_of_file_is_refused(content):
    assert refusal_of(content).code == "not-an-image"


def test_heic_is_named_with_what_to_do():
    problem = refusal_of(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(100))
    assert problem.code == "heic"
    assert "Save it as a JPEG" in problem.message


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("share", [0.005, 0.5, 0.95])
def test_a_file_cut_short_is_refused(kind, share):
    content = saved(NOISE, kind)
    assert refusal_of(content[: int(share * len(content))]).code == "damaged-image"


def test_a_page_behind_a_jpegs_first_bytes_is_refused():
    assert refusal_of(b"\xff\xd8\xff\xe0<html><script>alert(1)</script>").code == "damaged-image"


@pytest.mark.parametrize(
    "content",
    [png_claiming(5001, 5000), png_claiming(10**9, 10**9), jpeg_claiming(8200, 8000)],
    ids=["png", "vast", "jpeg"],
)
def test_too_many_pixels_are_refused_before_any_is_decoded(content):
    assert refusal_of(content).code == "too-many-pixels"


def test_a_jpeg_of_endless_passes_is_refused():
    content = jpeg(progressive=True)
    assert redraw(content).width == 80
    last_scan = content[content.rindex(b"\xff\xda") : -2]
    assert refusal_of(content[:-2] + last_scan * 2000 + content[-2:]).code == "damaged-image"


def test_too_many_bytes_are_refused():
    assert "at most 25 MB" in refusal_of(jpeg() + bytes(25 * 2**20)).message


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from(KINDS), st.dictionaries(st.integers(0, 700), st.integers(0, 255), max_size=4)
)
def test_changed_bytes_give_a_picture_or_a_refusal(kind, changes):
    content = bytearray(saved(flag(), kind))
    for place, byte in changes.items():
        content[place % len(content)] = byte
    try:
        picture = redraw(bytes(content)).picture
    except InputError:
        return
    assert opened(picture).format == "JPEG"
