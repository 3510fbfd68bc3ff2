"""Drawn pictures, which stand in for photographs."""

import io

from PIL import Image

RED, BLUE = (220, 30, 30), (30, 30, 220)


def flag(size=(80, 60), colour=RED):
    """Blue, but for the top left quarter."""
    image = Image.new("RGB", size, BLUE)
    image.paste(colour, (0, 0, size[0] // 2, size[1] // 2))
    return image


def saved(image, kind="JPEG", **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


def jpeg(size=(80, 60), colour=RED, **options):
    return saved(flag(size, colour), **options)


def opened(content):
    return Image.open(io.BytesIO(content))


def red_corner(content):
    image = opened(content)
    across = {"left": image.width // 4, "right": 3 * image.width // 4}
    down = {"top": image.height // 4, "bottom": 3 * image.height // 4}
    (corner,) = [
        f"{row} {side}"
        for row, y in down.items()
        for side, x in across.items()
        if image.getpixel((x, y))[0] > 150
    ]
    return corner
