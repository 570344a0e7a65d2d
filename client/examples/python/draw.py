#!/usr/bin/python3
"""Powers a display up, draws a gradient and saves a screenshot, with nothing but vtft.proto.

    protoc -I proto --python_out=build vtft.proto
    PYTHONPATH=build client/examples/python/draw.py unix:/run/vtft/vtftd.sock screen.png
"""
from __future__ import annotations

import argparse
import os
import socket
import struct
import sys
from pathlib import Path

from vtft_pb2 import Attach, Bus, Empty, Finding, Hello, Request, Response, Screenshot, Wait

MILLISECOND_NS = 1_000_000


class Refused(Exception):
    """The daemon answered with an error."""


def varint(number: int) -> bytes:
    """Seven bits a byte, lowest first. The top bit says that more follow."""
    if number < 0x80:
        return bytes([number])
    return bytes([number & 0x7F | 0x80]) + varint(number >> 7)


class Connection:
    def __init__(self, stream: socket.socket) -> None:
        self.stream = stream
        self.reader = stream.makefile("rb")
        self.last_id = 0

    def send(self, request: Request) -> None:
        """Does not wait. A request without an id is answered only if it fails."""
        packed = request.SerializeToString()
        self.stream.sendall(varint(len(packed)) + packed)

    def ask(self, request: Request) -> Response:
        """Waits for the answer, and raises if this or an earlier request was refused."""
        self.last_id += 1
        request.id = self.last_id
        self.send(request)
        while True:
            response: Response = Response.FromString(self.read(self.read_varint()))
            if response.HasField("error"):
                raise Refused(response.error.message)
            if response.id == request.id:
                return response

    def read(self, size: int) -> bytes:
        data = self.reader.read(size)
        if len(data) < size:
            raise ConnectionError("the daemon closed the connection")
        return data

    def read_varint(self) -> int:
        byte = self.read(1)[0]
        return byte if byte < 0x80 else byte & 0x7F | self.read_varint() << 7


def open_socket(address: str) -> socket.socket:
    scheme, _, place = address.partition(":")
    if scheme == "unix":
        stream = socket.socket(socket.AF_UNIX)
        stream.settimeout(30)
        stream.connect(place)
        return stream
    host, _, port = place.rpartition(":")
    if scheme != "tcp" or not port.isdigit():
        raise ValueError("an address is unix:PATH or tcp:HOST:PORT")
    return socket.create_connection((host.strip("[]"), int(port)), timeout=30)


def registers(*writes: tuple[int, int]) -> Request:
    return Request(bus=Bus(cycles=[Bus.REG << 28 | index << 16 | word for index, word in writes]))


def power_up() -> list[Request]:
    return [
        Request(reset_ns=MILLISECOND_NS),
        Request(wait=Wait(ns=10 * MILLISECOND_NS)),
        # The voltages, then step-up circuits 1, 2 and 4.
        registers((0x0C, 0x0001), (0x0D, 0x0504), (0x0E, 0x0E14), (0x03, 0x000C), (0x0E, 0x2E14)),
        Request(wait=Wait(ns=40 * MILLISECOND_NS)),
        # Circuit 3.
        registers((0x0D, 0x0514)),
        Request(wait=Wait(ns=100 * MILLISECOND_NS)),
        # Polarity inversion, and one screen of 176 lines.
        registers((0x02, 0x0700), (0x14, 0xAF00)),
    ]


def gradient(width: int, height: int) -> Request:
    """Red grows to the right and green downwards, over full blue."""
    words = [x * 32 // width << 11 | y * 64 // height << 5 | 0x1F
             for y in range(height) for x in range(width)]
    return Request(pixels=struct.pack(f"<{len(words)}H", *words))


def display_on() -> list[Request]:
    two_frames = Request(wait=Wait(frames=2))
    return [registers((0x07, 0x0005)), two_frames, registers((0x07, 0x0025), (0x07, 0x0027)),
            two_frames, registers((0x07, 0x0037))]


def command(code: int, *parameters: int) -> Request:
    """Without parameters, this is also an HD66773R's index."""
    return Request(bus=Bus(cycles=[Bus.INDEX << 28 | code,
                                   *(Bus.BYTE << 28 | byte for byte in parameters)]))


def hd66773r(pixels: Request) -> list[Request]:
    return [*power_up(), command(0x22), pixels, *display_on()]


def ili9341(pixels: Request) -> list[Request]:
    """SLPOUT; RGB565; the module's mirror and colour order; RAMWR; DISPON."""
    return [command(0x11), Request(wait=Wait(ns=120 * MILLISECOND_NS)), command(0x3A, 0x55),
            command(0x36, 0x48), command(0x2C), pixels, command(0x29)]


DRIVERS = {"hd66773r": hd66773r, "ili9341": ili9341}


def draw(connection: Connection, name: str, output: Path) -> None:
    connection.ask(Request(hello=Hello(version=1, token=os.environ.get("VTFT_TOKEN", ""))))
    board = connection.ask(Request(attach=Attach(board=name))).attached.board
    for request in DRIVERS[name](gradient(board.width, board.height)):
        connection.send(request)
    output.write_bytes(connection.ask(Request(screenshot=Screenshot())).frame.png)

    status = connection.ask(Request(status=Empty())).status
    for rail in status.telemetry.rails:
        print(f"{rail.name:<9}{rail.volts:7.2f} V")
    for finding in status.findings:
        print(f"{Finding.Severity.Name(finding.severity).lower()}: {finding.message}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Draws a gradient and saves a screenshot.")
    parser.add_argument("address", help="unix:PATH or tcp:HOST:PORT")
    parser.add_argument("output", type=Path, help="the PNG to write")
    parser.add_argument("--board", choices=DRIVERS, default="hd66773r")
    arguments = parser.parse_args()
    try:
        with open_socket(arguments.address) as stream:
            draw(Connection(stream), arguments.board, arguments.output)
    except (OSError, ValueError, Refused) as error:
        sys.exit(f"draw.py: {error}")


if __name__ == "__main__":
    main()
