import os
import shutil
import subprocess

import pytest

from cli_tools import VTFT
from harness import BIN, POWER_UP


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    """Each test works in a folder of its own, with power-up.vtft there and vtft on PATH."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BIN}:{os.environ['PATH']}")
    shutil.copy(POWER_UP, "power-up.vtft")


@pytest.fixture
def bench(daemon, monkeypatch):
    """A named display, which the environment points at."""
    daemon.vtft("create", "bench")
    monkeypatch.setenv("VTFT_ADDRESS", daemon.address)
    monkeypatch.setenv("VTFT_DISPLAY", "bench")
    return daemon


@pytest.fixture
def start():
    """Starts vtft in the background, and kills it at the end of the test if need be."""
    started = []

    def start_vtft(*arguments, **options):
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, "text": True, **options}
        started.append(subprocess.Popen([VTFT, *arguments], **options))
        return started[-1]

    yield start_vtft
    for process in started:
        with process:
            process.kill()
