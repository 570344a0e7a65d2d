"""What the tests of the vtft command share."""
import fcntl
import json
import os
import pty
import select
import struct
import termios
from pathlib import Path

from PIL import Image

from harness import BIN, TEST_BIN, vtft

VTFT = BIN / "vtft"
PUPPET = TEST_BIN / "puppet"
LIT = "include power-up.vtft\n"

# The smallest mistakes that raise a warning and an error.
WARNING = "reg 0x7E 0\n"                      # unknown-register
ERROR = "power off\nreg 0x01 0\npower on\n"   # access-unpowered


def write(path, content):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def picture(path):
    with Image.open(path) as image:
        return image.convert("RGB")


def write_card(path, size=(132, 176)):
    """A picture with no symmetry, in colours that five and six bits hold exactly."""
    def widen(value, bits):
        return value << 8 - bits | value >> 2 * bits - 8

    width, height = size
    row = [(widen(x % 32, 5), widen(x // 3 % 64, 6)) for x in range(width)]
    card = Image.new("RGB", size)
    card.putdata([(red, green, widen(y % 32, 5)) for y in range(height) for red, green in row])
    card.save(path)
    return card


def ids(result):
    return [finding["id"] for finding in result["findings"]]


def puppet(acts, *flags, **options):
    """Runs puppet.c's acts, parted by '; ', on a lit display. Gives the JSON and stderr."""
    result = vtft("exec", "--json", "--before", "power-up.vtft", "--png", "screen.png", *flags,
                  "--", PUPPET, *acts.split("; "), **options)
    return json.loads(result.stdout), result.stderr


def colours(path="screen.png"):
    return {colour for _, colour in picture(path).getcolors(1 << 16)}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Terminal:
    """vtft on a pseudo-terminal of its own."""

    def __init__(self, start, *arguments, columns=80, env=None):
        self.fd, its_end = pty.openpty()
        fcntl.ioctl(its_end, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **(env or {})}
        self.process = start(*arguments, stdin=its_end, stdout=its_end, stderr=its_end,
                             env=environment, start_new_session=True,
                             preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(its_end)
        self.output = b""

    def _read(self):
        assert select.select([self.fd], [], [], 60)[0], self.output
        try:
            chunk = os.read(self.fd, 1 << 16)
        except OSError:
            return False
        self.output += chunk
        return bool(chunk)

    def wait_for(self, text):
        while text.encode() not in self.output:
            assert self._read(), self.output

    def type(self, text):
        os.write(self.fd, text.encode())

    def finish(self, status=0):
        while self._read():
            pass
        os.close(self.fd)
        assert self.process.wait(60) == status, self.output
        return self.output.decode()
