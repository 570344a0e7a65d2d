import fcntl
import os
import tempfile
from pathlib import Path

import pytest

from harness import BUILD, Daemon, deb, run


@pytest.fixture(autouse=True)
def private_environment(monkeypatch, socket_folder):
    """Keeps the tests away from the user's own daemon and settings."""
    for name in list(os.environ):
        if name.startswith("VTFT_") and name != "VTFT_BUILD":
            monkeypatch.delenv(name)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(socket_folder))
    # A sanitizer's own exit status, 1, would pass for a failed check.
    for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"):
        monkeypatch.setenv(name, "exitcode=99")


@pytest.fixture
def socket_folder():
    """pytest's own folders can be too deep for a socket's path."""
    with tempfile.TemporaryDirectory(prefix="vtft-test-") as folder:
        yield Path(folder)


@pytest.fixture
def start_daemon(socket_folder):
    """Starts daemons, and checks that those still running stop cleanly at the end of the test."""
    started = []

    def start(*flags, **options):
        folder = socket_folder / str(len(started))
        folder.mkdir()
        started.append(Daemon(folder, *flags, **options))
        return started[-1]

    yield start
    for daemon in started:
        if daemon.process.returncode is None:
            daemon.stop()


@pytest.fixture
def daemon(start_daemon):
    return start_daemon()


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """Holds the .deb, `unpacked/` and `prefix/`. The first worker to ask makes them for all."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "packages"
    with open(BUILD / "CMakeCache.txt") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "prefix").exists():
            run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, timeout=600)
            run("dpkg-deb", "--extract", deb(folder), folder / "unpacked")
            run("cmake", "--install", BUILD, "--prefix", folder / "prefix")
    return folder
