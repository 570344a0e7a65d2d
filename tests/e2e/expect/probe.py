"""Calls libvtft_expect through expect_probe."""
from PIL import Image

from harness import TEST_BIN, run

OK, INVALID, CLOSED, NOT_FOUND, MISMATCH = 0, 1, 3, 7, 11


def command(golden, **options):
    return [TEST_BIN / "expect_probe", golden, *(f"{k}={v}" for k, v in options.items())]


def parse(output):
    return dict(line.split("=", 1) for line in output.splitlines())


def expect(golden, status, env=None, **options):
    return parse(run(*command(golden, **options), status=status, env=env).stdout)


def pixels(path):
    with Image.open(path) as picture:
        return list(picture.convert("RGB").getdata())
