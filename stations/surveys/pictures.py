"""A survey's photos."""

import io

from PIL import Image, ImageOps

from modeling.messages import InputError, message

MAX_PHOTOS = 100
MAX_PHOTO_BYTES = 20 * 2**20
MAX_PHOTO_MEGAPIXELS = 65
KEPT_SIDE_PX = 2000
_QUALITY = 85


def check_photo_size(size: int) -> None:
    if size > MAX_PHOTO_BYTES:
        text = message("The photo is larger than {size} MB.", size=MAX_PHOTO_BYTES // 2**20)
        raise InputError("file", text, "too_large")


def clean_photo(content: bytes) -> bytes:
    """Redrawn upright as a JPEG, so that nothing but its pixels is kept: no script, and no place or camera."""
    check_photo_size(len(content))
    try:
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_PHOTO_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            image.thumbnail((KEPT_SIDE_PX, KEPT_SIDE_PX))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        text = message("The photo has more than {limit} megapixels.", limit=MAX_PHOTO_MEGAPIXELS)
        raise InputError("file", text, "too_large") from None
    except (OSError, SyntaxError, ValueError):
        raise InputError("file", message("A photo must be an undamaged JPEG, PNG or WebP picture.")) from None
    picture, output = Image.new("RGB", upright.size, "white"), io.BytesIO()
    picture.paste(upright, mask=upright)
    picture.save(output, "JPEG", quality=_QUALITY)
    return output.getvalue()
