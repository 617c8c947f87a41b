import io

import pytest
from PIL import Image

from modeling.messages import InputError
from reporting.logo import MAX_LOGO_BYTES, clean_logo
from tests.reporting.audits import picture


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_logo_becomes_a_small_png_of_the_same_shape(kind):
    kept = Image.open(io.BytesIO(clean_logo(picture((3200, 800), kind))))
    assert (kept.format, kept.size) == ("PNG", (800, 200))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "PNG or JPEG"),
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "PNG or JPEG"),
        (picture(kind="GIF"), "PNG or JPEG"),
        (picture()[:100], "undamaged"),
        (picture((4001, 1)), "4000 pixels"),
        (picture() + bytes(MAX_LOGO_BYTES), "2 MB"),
    ],
    ids=["empty", "svg", "gif", "cut short", "too wide", "too large"],
)
def test_anything_else_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=f"logo: .*{cause}"):
        clean_logo(content)
