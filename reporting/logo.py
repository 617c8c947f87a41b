"""The auditor's logo."""

import io

from PIL import Image, ImageOps

from modeling.messages import InputError, message

MAX_LOGO_BYTES = 2 * 2**20
MAX_LOGO_SIDE_PX = 4000
KEPT_SIZE_PX = (800, 300)


def clean_logo(content: bytes) -> bytes:
    """A PNG or JPEG redrawn as a small PNG, so that nothing but its pixels is kept."""
    if len(content) > MAX_LOGO_BYTES:
        raise InputError("logo", message("The logo is larger than {size} MB.", size=MAX_LOGO_BYTES // 2**20))
    too_wide = InputError("logo", message("The logo has more than {side} pixels on a side.", side=MAX_LOGO_SIDE_PX))
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            picture = ImageOps.exif_transpose(image).convert("RGBA") if max(image.size) <= MAX_LOGO_SIDE_PX else None
    except Image.DecompressionBombError:
        raise too_wide from None
    except (OSError, SyntaxError, ValueError):
        raise InputError("logo", message("The logo must be an undamaged PNG or JPEG picture.")) from None
    if picture is None:
        raise too_wide
    picture.thumbnail(KEPT_SIZE_PX)
    picture.info.clear()
    output = io.BytesIO()
    picture.save(output, "PNG")
    return output.getvalue()
