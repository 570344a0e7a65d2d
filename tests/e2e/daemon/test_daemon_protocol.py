"""Framing, order, and what a bad request gets."""
import math
import shutil
import socket
import struct
import sys
import threading

import pytest
from PIL import Image

from harness import ROOT, run
from peer import (BLUE, GREEN, HEIGHT, MS, RED, SCHEMAS, VGA, WIDTH, Bus, Error, Peer, attach,
                  colour, cycle, delimit, noise, pack, pb, picture, ram_bytes, reg, varint,
                  vga_frame, words)

SPI = "hd66773r bus=spi"


def field(number, contents):
    return varint(number << 3 | 2) + delimit(contents)


@pytest.mark.parametrize("transport", [0, 1], ids=["unix", "tcp"])
@pytest.mark.parametrize("flags, width, height",
                         [([], WIDTH, HEIGHT), (["--board", "ili9341"], 240, 320)])
def test_the_python_example_draws_its_gradient(start_daemon, tmp_path, transport, flags, width,
                                               height):
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0")
    result = run(sys.executable, ROOT / "client/examples/python/draw.py",
                 daemon.addresses[transport], tmp_path / "screen.png", *flags,
                 env={"PYTHONPATH": str(SCHEMAS)})
    assert "VGH" in result.stdout
    assert "warning" not in result.stdout and "error" not in result.stdout
    screen = Image.open(tmp_path / "screen.png").convert("RGB")
    corners = [(0, 0), (width - 1, 0), (0, height - 1), (width - 1, height - 1)]
    assert [screen.getpixel(corner) for corner in corners] == \
        [(0, 0, 255), (255, 0, 255), (0, 255, 255), (255, 255, 255)]


@pytest.mark.parametrize("board, request_, complaint", [
    ("hd66773r", {"data_bytes": b"1"}, "takes no commands"),
    ("hd66773r", {"query": {"code": 4}}, "takes no commands"),
    ("hd66773r", {"bus": {"cycles": [cycle(Bus.DC, 1)]}}, "no D/C line"),
    ("hd66773r", {"spi_clock_hz": 1e6}, "no SPI"),
    ("st7789", {"spi_clock_hz": float("nan")}, "from 1 kHz"),
    ("st7789", {"query": {"code": 256}}, "too wide"),
    ("st7789", {"query": {"count": 1 << 32}}, "over the limit of 262144"),
    ("st7789", {"bus": {"cycles": [cycle(Bus.BYTE, 256)]}}, "unused bits"),
    ("st7789 bus=80-8", {"bus": {"cycles": [cycle(Bus.SPI_BITS)]}}, "no SPI"),
])
def test_commands_that_make_no_sense_are_refused(daemon, board, request_, complaint):
    peer = attach(daemon, board=board)
    assert complaint in peer.refusal(**request_).message
    assert peer.status().telemetry.time_ns == 0


@pytest.mark.parametrize("language, made", [("go", "vtft/vtftpb/vtft.pb.go"),
                                            ("java", "vtft/Vtft.java"), ("csharp", "Vtft.cs")])
def test_other_languages_can_generate_code(tmp_path, language, made):
    if language == "go" and not shutil.which("protoc-gen-go"):
        pytest.skip("protoc-gen-go is not installed")
    result = run("protoc", f"--{language}_out={tmp_path}", "vtft.proto", "state.proto",
                 cwd=ROOT / "proto")
    assert result.stderr == "" and (tmp_path / made).exists()


def test_a_screenshot_shows_every_earlier_write_and_no_later_one(daemon):
    peer = attach(daemon)
    for number, word in enumerate([RED, GREEN, BLUE], 1):
        peer.paint(word)
        peer.send(id=number, screenshot={"view": pb.RAM})
    answers = [peer.receive() for _ in range(3)]
    assert [(each.id, colour(each.frame)) for each in answers] == [(1, RED), (2, GREEN), (3, BLUE)]


def test_answers_keep_their_order_around_the_encoder_pool(daemon):
    peer = attach(daemon, board=VGA)
    colours = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]
    for number, rgb in enumerate(colours):
        peer.send(frame=vga_frame(bytes(rgb) * 640 * 480))
        peer.write(pack(id=2 * number + 1, screenshot={}) + pack(id=2 * number + 2, sync={}))
    answers = [peer.receive() for _ in range(6)]
    assert [each.id for each in answers] == [1, 2, 3, 4, 5, 6]
    assert [picture(each.frame).getpixel((320, 240)) for each in answers[::2]] == colours


def test_a_stream_may_be_cut_anywhere(daemon):
    peer, other = attach(daemon), attach(daemon)
    peer.paint(0)
    peer.home()
    pixels = noise(1, 200)
    for byte in pack(pixels=pixels):
        peer.write(bytes([byte]))
        other.ask(pixels=bytes(300))  # through the receive buffer that the two share
    assert ram_bytes(peer.screenshot()).startswith(pixels + b"\0\0")


def test_a_burst_longer_than_the_receive_buffer_arrives_whole(daemon):
    peer = attach(daemon)
    peer.draw(noise(1) * 60 + noise(2))
    assert ram_bytes(peer.screenshot()) == noise(2)


RAMP = words(range(100))
RAMP_CYCLES = [struct.pack("<I", cycle(Bus.DATA, word)) for word in range(100)]


@pytest.mark.parametrize("packed", [
    field(4, RAMP) + b"\x10\x07",
    b"\x10\x07\x08\x00" + field(4, RAMP),
    field(4, b"\xff\xff") + field(4, RAMP),
    field(4, RAMP) + field(900, b"from a later release"),
    b"\x22\xc8\x81\x80\x00" + RAMP,
    field(3, b"".join(b"\x0d" + each for each in RAMP_CYCLES)),
    field(3, field(1, b"".join(RAMP_CYCLES[:7])) + field(1, b"".join(RAMP_CYCLES[7:]))),
], ids=["line last", "id last", "body twice", "unknown field", "padded length", "unpacked cycles",
        "cycles in two runs"])
def test_every_valid_encoding_draws_the_same(daemon, packed):
    peer = attach(daemon)
    peer.paint(0)
    peer.home()
    peer.write(delimit(packed))
    assert ram_bytes(peer.screenshot()).startswith(RAMP + b"\0\0")


def test_reads_come_back(daemon):
    device_code = [cycle(Bus.INDEX, 0), cycle(Bus.READ, 1 << 24)]
    assert attach(daemon).ask(bus={"cycles": device_code * 20000}).values == [0x0773] * 20000

    peer = attach(daemon, board=SPI)
    peer.send(spi=b"\x70\x00\x00")
    miso = peer.ask(spi=b"\x73\0\0\0").miso
    assert len(miso) == 4 and b"\x07\x73" in miso
    one_by_one = [cycle(Bus.SPI_READ, byte) for byte in b"\x73\0\0\0"]
    cycles = [cycle(Bus.SELECT, 1), *one_by_one, cycle(Bus.SELECT, 0)]
    assert bytes(peer.ask(bus={"cycles": cycles}).values) == miso


def test_a_long_spi_transaction_stays_one_across_its_slices(daemon):
    peer = attach(daemon, board=SPI)
    peer.home()
    high_byte_first = noise(1) * 60 + noise(2)
    assert len(peer.ask(spi=b"\x72" + high_byte_first).miso) == 1 + len(high_byte_first)
    assert ram_bytes(peer.screenshot()) == words(struct.unpack(f">{WIDTH * HEIGHT}H", noise(2)))


def test_waits_move_the_time(daemon):
    peer = attach(daemon)
    for wait, time_ns in [({"ns": 5}, 5), ({"until_ns": 900}, 900), ({"until_ns": 7}, 900)]:
        peer.send(wait=wait)
        assert peer.status().telemetry.time_ns == time_ns
    peer.send(wait={"frames": 3})
    status = peer.status()
    assert status.telemetry.time_ns == pytest.approx(900 + 3e9 / status.frame_rate_hz, abs=2)


WRITE = reg(0x20, 0x1234)
DOT = {"width": 1, "height": 1, "rgb": b"abc"}
REFUSALS = [
    ("", {"pixels": b"abc"}, Error.INVALID, "odd"),
    ("", {"fill": {"word": 0x10000, "count": 1}}, Error.INVALID, "too wide"),
    ("", {"bus": {"cycles": [WRITE, cycle(15)]}}, Error.UNSUPPORTED, "unknown kind"),
    ("", {"bus": {"cycles": [WRITE, cycle(Bus.DATA, 1 << 16)]}}, Error.INVALID, "unused bits"),
    ("", {"bus": {"cycles": [WRITE, cycle(Bus.STROBE, 1 << 16)]}}, Error.INVALID, "16-bit bus"),
    ("", {"bus": {"cycles": [WRITE] * 99999 + [cycle(Bus.SPI)]}}, Error.INVALID, "no SPI"),
    ("", {"bus": {"cycles": [WRITE, cycle(Bus.GATE)]}}, Error.INVALID, "no gate"),
    ("", {"spi": b"\x70\0\0"}, Error.INVALID, "no SPI"),
    ("", {"wait": {"frames": -1}}, Error.INVALID, "-1 frames"),
    ("", {"wait": {"frames": math.nan}}, Error.INVALID, "nan frames"),
    ("", {"pin": {"name": "NOPE"}}, Error.INVALID, "NOPE"),
    ("", {"pin": {"name": "RESET\0"}}, Error.INVALID, "NUL"),
    ("", {"supply": {"name": "VCI", "volts": math.nan}}, Error.INVALID, "nan V"),
    ("", {"vsync": {}}, Error.INVALID, "has RAM"),
    ("", {"frame": {"width": 1, "height": 1, "rgb": b"abc"}}, Error.INVALID, "has RAM"),
    ("", {"screenshot": {"view": 9}}, Error.UNSUPPORTED, "view 9"),
    ("", {"subscribe": {"frames": True, "view": -1}}, Error.UNSUPPORTED, "view -1"),
    ("", {"attach": {"board": "nope"}}, Error.INVALID, "nope"),
    ("", {"attach": {"board": "é" * 900}}, Error.INVALID, ""),
    ("", {"attach": {"display": "nope"}}, Error.NOT_FOUND, "nope"),
    ("", {"load": b"nope"}, Error.INVALID, "not a vtft state"),
    ("", {"remark": {"kind": 7}}, Error.UNSUPPORTED, "kind 7"),
    ("", {"remark": {"message": "a\0"}}, Error.INVALID, "NUL"),
    ("", {"referee": {"goal": {"view": 1}}}, Error.INVALID, "needs a picture"),
    ("", {"referee": {"goal": {"picture": {**DOT, "width": 2}}}}, Error.INVALID, "three bytes"),
    ("", {"referee": {"goal": {"picture": DOT, "view": 9}}}, Error.UNSUPPORTED, "view 9"),
    ("", {"referee": {"goal": {"picture": DOT, "masks": [{}] * 65}}}, Error.INVALID, "64 masks"),
    *(("", {body: {}}, Error.INVALID, "referee") for body in ("score", "play_on", "resign")),
    ("", {}, Error.UNSUPPORTED, "unknown"),
    (SPI, {"bus": {"cycles": [WRITE, cycle(Bus.READ_STROBE)]}}, Error.INVALID, "no parallel"),
    (VGA, {"bus": {"cycles": [cycle(Bus.WAIT, 9), 0]}}, Error.INVALID, "no registers"),
    (VGA, {"pixels": b"ab"}, Error.INVALID, "no registers"),
    (VGA, {"screenshot": {"view": pb.RAM}}, Error.INVALID, "no RAM"),
    (VGA, {"frame": vga_frame(b"abc")}, Error.INVALID, "3 bytes"),
    (VGA, {"frame": {"width": 2**32 - 1, "height": 2**32 - 1}}, Error.INVALID, "0 bytes"),
    (VGA, {"frame": {"width": 2, "height": 1, "rgb": b"abcdef"}}, Error.INVALID, "640x480"),
    (VGA, {"scan_line": {"clock_ns": math.inf}}, Error.INVALID, "inf"),
]


def test_a_refused_request_says_why_and_changes_nothing(daemon):
    peers = {board: attach(daemon, board=board) for board in ("", SPI, VGA)}
    before = {board: peer.ask(save={}) for board, peer in peers.items()}
    for board, request, code, phrase in REFUSALS:
        refused = peers[board].refusal(**request)
        assert (refused.code, phrase in refused.message) == (code, True), refused.message
        assert peers[board].ask(save={}) == before[board], refused.message


def test_a_request_without_an_id_is_answered_only_if_it_fails(daemon):
    peer = attach(daemon)
    peer.write(pack(status={}) + pack(screenshot={}) + pack(pixels=b"x") + pack(id=9, sync={}))
    first, second = peer.receive(), peer.receive()
    assert (first.id, first.error.code, second.id) == (0, Error.INVALID, 9)


def test_a_request_from_a_later_release_is_refused_and_the_connection_goes_on(daemon):
    peer = Peer(daemon)
    peer.write(delimit(b"\x08\x05" + field(900, b"")))
    answer = peer.receive()
    assert (answer.id, answer.error.code) == (5, Error.UNSUPPORTED)
    assert peer.refusal(status={}).code == Error.NOT_FOUND


@pytest.mark.parametrize("greet, data, code", [
    (False, pack(id=1, sync={}), Error.MALFORMED),
    (False, varint(513), Error.MALFORMED),
    (False, pack(id=1, hello={"version": 2}), Error.UNSUPPORTED),
    (True, pack(id=1, hello={"version": 1}), Error.MALFORMED),
    (True, delimit(b"\xff\xff\xff"), Error.MALFORMED),
    (True, delimit(b"\x22\x05ab"), Error.MALFORMED),
    (True, b"\x80" * 11, Error.MALFORMED),
], ids=["no hello", "long hello", "version", "two hellos", "garbage", "overrun", "bad length"])
def test_a_broken_stream_ends_that_connection_alone(daemon, greet, data, code):
    bystander = attach(daemon)
    peer = Peer(daemon, greet=greet)
    peer.write(data + pack(id=2, create={"display": "late"}))
    assert peer.dismissal().code == code
    assert bystander.names() == []
    assert bystander.counters()["malformed_messages_total"] == 1


def test_what_was_sent_before_a_half_close_is_answered(daemon):
    peer = attach(daemon, board=VGA)
    peer.write(pack(id=1, screenshot={}) + pack(id=2, save={}) + pack(id=3, sync={})[:-1])
    peer.socket.shutdown(socket.SHUT_WR)
    assert [answer.id for answer in peer.rest()] == [1, 2]


def test_a_client_that_pipelines_and_reads_gets_back_pressure(start_daemon):
    peer = attach(start_daemon("--max-queue", "4K"))
    requests = b"".join(pack(id=number, status={}) for number in range(1, 3001))
    writer = threading.Thread(target=peer.write, args=[requests])
    writer.start()
    assert [peer.receive().id for _ in range(3000)] == list(range(1, 3001))
    writer.join()


def test_findings_point_at_the_file_and_line_of_the_client_that_caused_them(daemon):
    first = attach(daemon)
    second = attach(daemon, first.name)
    first.ask(source_file="first.c")
    second.write(delimit(field(16, b"x" * 300 + b"/caf\xe9\n.c")))
    first.ask(wait={"ns": 10 * MS})
    second.ask(line=5, bus={"cycles": [WRITE, cycle(Bus.LINE, 77), reg(0x7E, 0)]})
    first.ask(line=6, bus={"cycles": [reg(0x7D, 0)]})
    places = [(each.file, each.line) for each in first.status().findings
              if each.id == "unknown-register"]
    assert places == [("..." + "x" * 244 + "/caf??.c", 77), ("first.c", 6)]
