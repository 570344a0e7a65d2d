"""The library against the real daemon."""
import os
import re
import signal
import socket
import subprocess
from collections import Counter

import pytest

from harness import BIN, TEST_BIN, Daemon, run
from remote import CLOSED, DENIED, INVALID, NOT_FOUND, TIMEOUT, UNREACHABLE, Remote


def make_certificate(folder, name, hosts="DNS:localhost"):
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
        "-subj", f"/CN={name}", "-addext", f"subjectAltName={hosts}", "-out", certificate,
        "-keyout", key)
    return certificate, key


@pytest.fixture
def remote_daemon(start_daemon, tmp_path):
    """Has `settings` for each transport."""
    certificate, key = make_certificate(tmp_path, "daemon")
    token = "correct-horse-battery"
    (tmp_path / "token").write_text(token)
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0", "--listen", "tls:127.0.0.1:0",
                          "--tls-cert", certificate, "--tls-key", key,
                          "--token-file", tmp_path / "token")
    daemon.settings = {
        address.split(":")[0]: {"VTFT_ADDRESS": address.replace("tls:127.0.0.1", "tls:localhost"),
                                "VTFT_TOKEN": token, "VTFT_CA": str(certificate)}
        for address in daemon.addresses}
    return daemon


@pytest.mark.parametrize("transport", ["unix", "tcp", "tls"])
def test_the_whole_interface(remote_daemon, transport):
    run(TEST_BIN / "libvtft-api", env=remote_daemon.settings[transport])
    run(TEST_BIN / "libvtft-commands", env=remote_daemon.settings[transport])


@pytest.mark.parametrize("transport", ["unix", "tls"])
def test_each_allocation_fails_in_turn(remote_daemon, transport):
    result = run(TEST_BIN / "libvtft-faults", env=remote_daemon.settings[transport])
    assert int(result.stdout) >= 10


@pytest.mark.parametrize("transport", ["unix", "tcp", "tls"])
@pytest.mark.parametrize("call", ["regs 100000000", "data 2000000", "sync", "event 60000"])
def test_a_daemon_that_dies_is_an_error_and_no_signal(remote_daemon, transport, call):
    with Remote(**remote_daemon.settings[transport]) as remote:
        remote.do("open")
        remote_daemon.stop(signal.SIGKILL)
        remote.fails(call, CLOSED, "was lost")
        remote.fails("reg 1 1", CLOSED)
        remote.fails("close", CLOSED)


@pytest.mark.parametrize("transport", ["unix", "tls"])
@pytest.mark.parametrize("call", ["regs 100000000", "sync"])
def test_a_daemon_that_stalls_is_a_time_out(remote_daemon, transport, call):
    with Remote(**remote_daemon.settings[transport]) as remote:
        remote.do("open", "timeout 100")
        remote_daemon.process.send_signal(signal.SIGSTOP)
        try:
            os.waitpid(remote_daemon.process.pid, os.WUNTRACED)
            remote.fails(call, TIMEOUT, "100 ms")
        finally:
            remote_daemon.process.send_signal(signal.SIGCONT)


def test_certificates_and_tokens_are_checked(remote_daemon, tmp_path):
    good = remote_daemon.settings["tls"]
    by_number = good["VTFT_ADDRESS"].replace("localhost", "127.0.0.1")
    for change, status, words in [
        ({"VTFT_CA": make_certificate(tmp_path, "stranger")[0]}, UNREACHABLE, "not trusted"),
        ({"VTFT_CA": ""}, UNREACHABLE, "not trusted"),
        ({"VTFT_ADDRESS": by_number}, UNREACHABLE, "mismatch"),
        ({"VTFT_CA": tmp_path / "absent.pem"}, INVALID, "absent.pem: No such file"),
        ({"VTFT_CA": tmp_path / "token"}, INVALID, "no PEM certificate"),
        ({"VTFT_TOKEN": "wrong"}, DENIED, "token"),
        ({"VTFT_TOKEN": ""}, DENIED, "token"),
    ]:
        with Remote(**{**good, **change}) as remote:
            remote.fails("open", status, words)
    with Remote(**{**good, "VTFT_CA": "", "SSL_CERT_FILE": good["VTFT_CA"]}) as remote:
        remote.do("open")


def test_a_trusted_certificate_for_another_name_is_refused(start_daemon, tmp_path):
    certificate, key = make_certificate(tmp_path, "daemon", "DNS:other.invalid,IP:127.0.0.1")
    daemon = start_daemon("--listen", "tls:127.0.0.1:0", "--tls-cert", certificate,
                          "--tls-key", key)
    address, = (address for address in daemon.addresses if address.startswith("tls:"))
    with Remote(VTFT_CA=certificate, VTFT_ADDRESS=address) as remote:
        remote.do("open")
    with Remote(VTFT_CA=certificate,
                VTFT_ADDRESS=address.replace("127.0.0.1", "localhost")) as remote:
        remote.fails("open", UNREACHABLE, "mismatch")


# ---- Addresses ----

@pytest.mark.parametrize("address, status, words", [
    ("localhost", INVALID, "an address is"), ("tcp:127.0.0.1", INVALID, "port"),
    ("fd:", INVALID, "number"), ("fd:-1", INVALID, "number"), ("fd:3x", INVALID, "number"),
    ("fd:99999999999999999999", INVALID, "number"), ("fd:99", UNREACHABLE, "Bad file"),
    ("fd:0", UNREACHABLE, "non-socket"), ("unix:{}/absent", UNREACHABLE, "absent: No such file"),
])
def test_bad_addresses(socket_folder, address, status, words):
    with Remote(VTFT_ADDRESS=address.format(socket_folder)) as remote:
        remote.fails("open", status, words)


@pytest.mark.parametrize("scheme, status", [("tcp", TIMEOUT), ("tls", UNREACHABLE)])
def test_a_listener_that_never_speaks(scheme, status):
    with socket.create_server(("127.0.0.1", 0)) as server:
        with Remote(VTFT_ADDRESS=f"{scheme}:127.0.0.1:{server.getsockname()[1]}") as remote:
            remote.do("timeout 200")
            remote.fails("connect", status)


def test_a_full_backlog_times_out(socket_folder):
    path = str(socket_folder / "full")
    with socket.socket(socket.AF_UNIX) as server, socket.socket(socket.AF_UNIX) as first:
        server.bind(path)
        server.listen(0)
        first.connect(path)
        with Remote(VTFT_ADDRESS=f"unix:{path}") as remote:
            remote.do("timeout 50")
            remote.fails("connect", UNREACHABLE, "timed out")


def test_the_default_is_a_private_per_user_socket_and_then_the_systems(daemon, socket_folder):
    folder = socket_folder / "vtft"
    folder.mkdir(0o700)
    of_user = Daemon(folder)
    try:
        with Remote(SYSTEM_SOCKET=daemon.socket) as remote:
            assert remote.do("open", "where").startswith(of_user.address)
            folder.chmod(0o777)
            assert remote.do("open", "where").startswith("unix:/run/vtft/vtftd.sock")
    finally:
        of_user.stop()
    with Remote(SYSTEM_SOCKET=folder / "absent") as remote:
        remote.fails("open", UNREACHABLE, "not private; cannot reach vtftd at unix:/run/vtft/")


def test_closing_a_descriptor_stops_its_private_daemon():
    ours, theirs = socket.socketpair()
    ours.setblocking(False)
    with theirs:
        daemon = subprocess.Popen([BIN / "vtftd", "--private-fd", str(theirs.fileno())],
                                  pass_fds=[theirs.fileno()])
    with Remote(pass_fds=[ours.fileno()], VTFT_ADDRESS=f"fd:{ours.fileno()}") as remote:
        ours.close()
        remote.do("open", "reg 7 0", "close")
        assert daemon.wait(60) == 0


def test_open_takes_the_display_from_the_environment(daemon):
    with Remote(VTFT_ADDRESS=daemon.address) as owner:
        name = owner.do("open lph88", "where").split()[1]
        with Remote(VTFT_ADDRESS=daemon.address, VTFT_DISPLAY=name) as guest:
            guest.do("open", "wait 1234", "close")
        assert owner.do("status").split()[0] == "1234"
    with Remote(VTFT_ADDRESS=daemon.address, VTFT_DISPLAY="absent") as remote:
        for call in ("open", "reg 1 1", "close"):
            remote.fails(call, NOT_FOUND)


# ---- Costs ----

def traced(daemon, tmp_path, *calls):
    """The names of the socket calls that `calls` add to opening and closing."""
    def trace(*calls):
        strace = ["strace", "-o", tmp_path / "trace", "-e", "trace=%net,poll,ppoll"]
        with Remote(strace, VTFT_ADDRESS=daemon.address, ASAN_OPTIONS="detect_leaks=0") as remote:
            remote.do("open lph88", *calls)
        return Counter(re.findall(r"^\w+", (tmp_path / "trace").read_text(), re.MULTILINE))
    return trace(*calls) - trace()


def test_a_round_trip_is_one_send_and_one_receive(daemon, tmp_path):
    assert traced(daemon, tmp_path, *["reg 7 0", "sync"] * 10) == {"sendto": 10, "recvfrom": 10}


def test_small_writes_cost_no_system_call(daemon, tmp_path):
    assert not traced(daemon, tmp_path, "regs 1000", "wait 5", "pin 1 RESET", "select 1",
                      "spi-bytes 0x72 10000", "select 0")
