"""Runs the built programs. VTFT_BUILD names the build folder; the default is build/."""
import json
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VTFT_BUILD", ROOT / "build")).resolve()
BIN = BUILD / "bin"
TEST_BIN = BUILD / "tests/bin"
SANITIZED = bool(re.search(r"^VTFT_SANITIZE:STRING=\w", (BUILD / "CMakeCache.txt").read_text(),
                           re.MULTILINE))

# Brings the default board up by the book, with a white screen.
POWER_UP = ROOT / "client/examples/scripts/hd66773r-power-up.vtft"


def run(*command, status=0, stdin=None, env=None, text=True, timeout=120, **options):
    """Runs a command to its end and checks its exit status, unless `status` is None."""
    result = subprocess.run([str(word) for word in command], input=stdin, capture_output=True,
                            stdin=subprocess.DEVNULL if stdin is None else None, text=text,
                            timeout=timeout, env={**os.environ, **(env or {})}, **options)
    assert status in (None, result.returncode), \
        f"{command} exited with {result.returncode}:\n{result.stderr}"
    return result


def vtft(*arguments, **options):
    return run(BIN / "vtft", *arguments, **options)


def play(script, *arguments, **options):
    """Plays a script's text and returns the JSON."""
    return json.loads(vtft("run", "-", "--json", *arguments, stdin=script, **options).stdout)


def deb(folder):
    package, = folder.glob("vtft_*.deb")
    return package


def systemd_version():
    if not shutil.which("systemctl"):
        return 0
    return int(re.search(r"\d+", run("systemctl", "--version").stdout)[0])


needs_systemd = pytest.mark.skipif(systemd_version() < 250, reason="needs systemd 250 or later")


def wait_until(condition, seconds=30):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


class Daemon:
    """A vtftd on `folder`/vtftd.sock and on whatever else `flags` ask for.

    `addresses` are those that it says it listens on; `address` is the Unix socket's.
    """

    def __init__(self, folder, *flags, program=BIN / "vtftd", env=None, **options):
        self.socket = Path(folder) / "vtftd.sock"
        self.address = f"unix:{self.socket}"
        self.log_path = Path(folder) / "vtftd.log"
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [str(word) for word in (program, "--listen", self.address, *flags)],
                stdin=subprocess.DEVNULL, stderr=log, env={**os.environ, **(env or {})}, **options)
        wait_until(lambda: "ready" in self.log() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()
        self.addresses = re.findall(r"listening on (\S+)", self.log())

    def log(self):
        return self.log_path.read_text(errors="replace")

    def vtft(self, command, *arguments, **options):
        return vtft(command, "--connect", self.address, *arguments, **options)

    def stop(self, how=signal.SIGTERM):
        """Also fails the test if a sanitizer had anything to say."""
        self.process.send_signal(how)
        status = self.process.wait(60)
        assert status == (-how if how == signal.SIGKILL else 0), self.log()
