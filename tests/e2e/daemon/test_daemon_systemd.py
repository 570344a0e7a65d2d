"""The units, and the daemon's side of systemd's protocols."""
import os
import re
import signal
import socket
import subprocess
from contextlib import contextmanager

import pytest

from harness import BIN, BUILD, ROOT, SANITIZED, needs_systemd, run, wait_until
from peer import Peer, attach, make_certificate
from workload import full_session

SERVICE = ROOT / "systemd/vtftd.service"


@pytest.fixture
def units(tmp_path):
    """The units as they are installed, beside the program that they name."""
    for folder in "daemon", "systemd":
        run("cmake", f"-DCMAKE_INSTALL_PREFIX={tmp_path}", "-P",
            BUILD / folder / "cmake_install.cmake")
    return tmp_path / "lib/systemd/system"


@needs_systemd
def test_the_units_verify_and_the_service_is_well_confined(units):
    verify = ["systemd-analyze", "verify", "--recursive-errors=no"]
    service = units / "vtftd.service"
    assert run(*verify, service, units / "vtftd.socket").stderr == ""
    run("systemd-analyze", "security", "--offline=true", "--threshold=15", service)

    service.write_text(service.read_text().replace("ProtectHome", "ProtectHoem"))
    run(*verify, service, status=1)


def test_the_socket_is_where_clients_look():
    path, = re.findall(r"ListenStream=(.*)", (ROOT / "systemd/vtftd.socket").read_text())
    assert f'#define SYSTEM_ADDRESS "unix:{path}"' in (ROOT / "proto/address.h").read_text()


@contextmanager
def running(log_path, *command):
    with log_path.open("wb") as log, subprocess.Popen(
            [str(word) for word in command], stdin=subprocess.DEVNULL, stderr=log) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def notices(socket_folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(socket_folder / "notify"))
        listener.settimeout(60)
        yield listener


@needs_systemd
def test_activation_readiness_status_and_the_watchdog(socket_folder, notices):
    def wait_for(line):
        while line not in notices.recv(4096).decode().splitlines():
            pass

    path, log = socket_folder / "activated", socket_folder / "log"
    with running(log, "systemd-socket-activate", "--listen", path, "-E", "ASAN_OPTIONS",
                 "-E", "XDG_RUNTIME_DIR", "-E", f"NOTIFY_SOCKET={notices.getsockname()}",
                 "-E", "WATCHDOG_USEC=90000", BIN / "vtftd") as process:
        wait_until(lambda: "Listening on" in log.read_text())
        peer = attach(f"unix:{path}")
        assert notices.recv(4096) == b"READY=1\nSTATUS=0 displays, 0 connections"
        for _ in range(3):
            wait_for("WATCHDOG=1")
        wait_for("STATUS=1 display, 1 connection")
        process.terminate()
        wait_for("STOPPING=1")
        assert process.wait(60) == 0, log.read_text()
    assert peer.rest() == []
    assert re.findall(r"vtftd: listening on (.*)", log.read_text()) == [f"unix:{path}"]
    assert path.exists(), "the socket is systemd's"


def test_an_activated_socket_named_tls_speaks_it(start_daemon, tmp_path):
    certificate, key = make_certificate(tmp_path, "service")
    launcher = tmp_path / "launch"
    with socket.create_server(("127.0.0.1", 0)) as listener:
        launcher.write_text(f'#!/bin/bash\nexec 3<&{listener.fileno()}\nLISTEN_PID=$$ '
                            f'LISTEN_FDS=1 LISTEN_FDNAMES=tls exec "{BIN}/vtftd" "$@"')
        launcher.chmod(0o700)
        daemon = start_daemon("--tls-cert", certificate, "--tls-key", key, program=launcher,
                              pass_fds=[listener.fileno()])
        assert daemon.addresses[0] == f"tls:127.0.0.1:{listener.getsockname()[1]}"
    Peer(daemon.addresses[0], ca=certificate).sync()


def test_levels_are_marked_for_the_journal_alone(tmp_path):
    def message(identity):
        with (tmp_path / "log").open("w+") as log:
            status = os.fstat(log.fileno())
            subprocess.run([BIN / "vtftd", "--frob"], stderr=log, timeout=60, env={
                **os.environ, "JOURNAL_STREAM": identity or f"{status.st_dev}:{status.st_ino}"})
        return (tmp_path / "log").read_text()

    assert message(None).startswith("<3>unknown option")
    assert message("1:1").startswith("vtftd: error: unknown option")


def allowed_system_calls():
    listing = run("systemd-analyze", "syscall-filter").stdout
    groups = {block.split()[0]: re.findall(r"^ +([@\w-]+)$", block, re.MULTILINE)
              for block in listing.split("\n\n") if block.startswith("@")}

    def expand(names):
        return {call for name in names
                for call in (expand(groups[name]) if name in groups else [name])}

    allowed = set()
    for deny, names in re.findall(r"^SystemCallFilter=(~?)(.*)", SERVICE.read_text(), re.MULTILINE):
        allowed = allowed - expand(names.split()) if deny else allowed | expand(names.split())
    return allowed


@needs_systemd
@pytest.mark.skipif(SANITIZED, reason="a sanitizer makes system calls of its own")
def test_a_full_workload_stays_inside_the_units_filter(socket_folder, tmp_path, notices):
    certificate, key = make_certificate(tmp_path, "service")
    trace, log, address = tmp_path / "trace", tmp_path / "log", f"unix:{socket_folder}/traced"
    (tmp_path / "token").write_text("secret")
    (tmp_path / "bad.state").write_text("damaged")
    # With -D the daemon keeps the process, and strace ends when it does.
    with running(log, "strace", "-Df", "-s0", "-o", trace, "-E", "WATCHDOG_USEC=1000000",
                 "-E", f"NOTIFY_SOCKET={notices.getsockname()}", BIN / "vtftd", "--listen", address,
                 "--listen", "tls:127.0.0.1:0", "--tls-cert", certificate, "--tls-key", key,
                 "--token-file", tmp_path / "token", "--state-dir", tmp_path) as process:
        wait_until(lambda: "vtftd: ready" in log.read_text())
        peers, _ = full_session(address)
        process.send_signal(signal.SIGHUP)
        secure = attach(re.search(r"tls:\S+", log.read_text())[0], token="secret", ca=certificate)
        secure.screenshot()
        wait_until(lambda: secure.counters()["state_writes_total"])
        process.terminate()
        assert process.wait(60) == 0
    wait_until(lambda: re.search(rf"^{process.pid} +\+\+\+ exited", trace.read_text(), re.M))

    calls = set(re.findall(r"^\d+ +(\w+)\(", trace.read_text(), re.MULTILINE))
    allowed = allowed_system_calls()
    assert {"accept4", "fsync", "getrandom"} <= calls and "setuid" not in allowed
    assert calls - allowed == set()
    families = set(re.findall(r" socket\((\w+)", trace.read_text()))
    permitted, = re.findall("RestrictAddressFamilies=(.*)", SERVICE.read_text())
    assert families <= set(permitted.split())
    assert not re.search(r"PROT_WRITE\|PROT_EXEC|mprotect.*PROT_EXEC", trace.read_text())
