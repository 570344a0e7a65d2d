"""Any valid PNG serves as a golden; anything else is refused by name."""
import random
import struct
import zlib

import pytest
from PIL import Image

from probe import INVALID, MISMATCH, OK, expect, pixels

WIDTH, HEIGHT = 13, 11
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
DEPTHS = {GREY: (1, 2, 4, 8, 16), RGB: (8, 16), PALETTE: (1, 2, 4, 8), GREY_ALPHA: (8, 16),
          RGBA: (8, 16)}
# Each pass's first column and row, then its steps.
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png_file(size, depth, kind, interlaced, chunks, scanlines):
    data = zlib.compress(scanlines)
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", *size, depth, kind, 0, 0, interlaced))
            + chunks + chunk(b"IDAT", data[:5]) + chunk(b"IDAT", data[5:]) + chunk(b"IEND", b""))


def scanline(row, depth):
    bits = "".join(f"{sample:0{depth}b}" for pixel in row for sample in pixel)
    bits += "0" * (-len(bits) % 8)
    return b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")


def random_png(kind, depth, interlaced=False, chunks=b""):
    """Returns a file, made from the PNG specification alone, and the colours that it holds."""
    rng = random.Random(kind * 100 + depth)
    rows = [[[rng.getrandbits(depth) for _ in range(CHANNELS[kind])] for _ in range(WIDTH)]
            for _ in range(HEIGHT)]
    palette = [tuple(rng.randbytes(3)) for _ in range(1 << min(depth, 8))]
    if kind == PALETTE:
        chunks += chunk(b"PLTE", bytes(sum(palette, ()))) + chunk(b"tRNS", b"\0\x80")

    def colour(pixel):
        if kind == PALETTE:
            return palette[pixel[0]]
        levels = [s >> 8 if depth == 16 else s * 255 // ((1 << depth) - 1) for s in pixel]
        return tuple(levels[:3] if kind in (RGB, RGBA) else levels[:1] * 3)

    scanlines = b"".join(scanline(row[x::across], depth)
                         for x, y, across, down in (ADAM7 if interlaced else [(0, 0, 1, 1)])
                         for row in rows[y::down])
    return (png_file((WIDTH, HEIGHT), depth, kind, interlaced, chunks, scanlines),
            [colour(pixel) for row in rows for pixel in row])


def assert_reads_as(folder, png, colours):
    golden, screen = folder / "golden.png", folder / "screen.png"
    golden.write_bytes(png)
    picture = Image.new("RGB", (WIDTH, HEIGHT))
    picture.putdata(colours)
    picture.save(screen)
    assert expect(golden, OK, png=screen)["compared_pixels"] == str(WIDTH * HEIGHT)

    picture.putpixel((5, 6), tuple(level ^ 1 for level in picture.getpixel((5, 6))))
    picture.save(screen)
    assert expect(golden, MISMATCH, png=screen)["diff_box"] == "5,6,1,1"


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("kind, depth", [(k, d) for k in DEPTHS for d in DEPTHS[k]])
def test_every_colour_type_and_depth(tmp_path, kind, depth, interlaced):
    png, colours = random_png(kind, depth, interlaced)
    assert_reads_as(tmp_path, png, colours)
    # Pillow clips 16-bit grey where it should scale it.
    if (kind, depth) != (GREY, 16):
        with Image.open(tmp_path / "golden.png") as picture:
            assert [pixel[:3] for pixel in picture.convert("RGBA").getdata()] == colours


@pytest.mark.parametrize("name, data", [
    (b"gAMA", struct.pack(">I", 100000)),
    (b"sRGB", b"\0"),
    (b"cHRM", struct.pack(">8I", 31270, 32900, 70800, 29200, 17000, 79700, 13100, 4600)),
    (b"iCCP", b"odd\0\0" + zlib.compress(b"not a profile")),
    (b"cICP", bytes([9, 16, 0, 1])),
    (b"sBIT", bytes([5, 6, 5])),
    (b"bKGD", bytes(6)),
    (b"tRNS", bytes(6)),
    (b"zTXt", b"Comment\0\0" + zlib.compress(bytes(9 << 20))),
    (b"prVt", b"\0" * (9 << 20)),
], ids=lambda value: value.decode() if len(value) == 4 and value.isalpha() else "")
def test_other_chunks_shift_no_value(tmp_path, name, data):
    assert_reads_as(tmp_path, *random_png(RGB, 8, chunks=chunk(name, data)))


def test_an_animated_png_serves_by_its_first_picture(tmp_path):
    first, second = (Image.new("RGB", (WIDTH, HEIGHT), colour) for colour in ("red", "blue"))
    first.save(tmp_path / "film.png", save_all=True, append_images=[second])
    assert_reads_as(tmp_path, (tmp_path / "film.png").read_bytes(), list(first.getdata()))


@pytest.fixture
def screen(tmp_path):
    Image.new("RGB", (WIDTH, HEIGHT), "teal").save(tmp_path / "screen.png")
    return tmp_path / "screen.png"


@pytest.mark.parametrize("name", ["JPEG", "GIF", "BMP", "TIFF", "PPM"])
def test_other_formats_are_refused_by_name_and_never_overwritten(tmp_path, screen, name):
    golden = tmp_path / "golden.png"
    Image.new("RGB", (WIDTH, HEIGHT)).save(golden, name)
    before = golden.read_bytes()
    assert expect(golden, INVALID, png=screen, update=1)["message"] == \
        f"{golden}: a {name}, not a PNG"
    assert golden.read_bytes() == before


WHOLE = random_png(RGB, 8)[0]


@pytest.mark.parametrize("contents, reason", [
    (b"", "an empty file"),
    (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    (WHOLE.replace(b"\r\n", b"\n"), "line-ending"),
    (WHOLE.replace(b"\n", b"\r\n"), "line-ending"),
    (WHOLE[:200], "truncated"),
    (WHOLE[:100] + bytes(4) + WHOLE[104:], "damaged"),
    (png_file((60000, 60000), 8, RGB, False, b"", b""), "60000x60000 is too large"),
    (png_file((2**31 - 1, 1), 1, GREY, False, b"", b""), "2147483647x1 is too large"),
    (png_file((4097, 4096), 1, GREY, False, b"", b""), "4097x4096 is too large"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_broken_files_are_refused_with_the_reason(tmp_path, screen, contents, reason):
    (tmp_path / "golden.png").write_bytes(contents)
    result = expect(tmp_path / "golden.png", INVALID, png=screen)
    assert result["outcome"] == "error" and reason in result["message"]


def test_a_huge_file_and_a_folder_are_refused(tmp_path, screen):
    with open(tmp_path / "huge.png", "wb") as huge:
        huge.truncate(1 << 32)
    assert "64 MiB" in expect(tmp_path / "huge.png", INVALID, png=screen)["message"]
    assert "directory" in expect(tmp_path, INVALID, png=screen)["message"]


def test_an_update_mends_a_truncated_golden(tmp_path, screen):
    (tmp_path / "golden.png").write_bytes(WHOLE[:200])
    expect(tmp_path / "golden.png", OK, png=screen, update=1)
    assert pixels(tmp_path / "golden.png") == pixels(screen)
