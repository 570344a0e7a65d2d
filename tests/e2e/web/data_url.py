import base64
import io

from PIL import Image


def picture_of(url):
    header, data = url.split(",")
    assert header == "data:image/png;base64"
    return Image.open(io.BytesIO(base64.b64decode(data, validate=True))).convert("RGB")
