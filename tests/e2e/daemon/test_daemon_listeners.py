"""The command line, sockets, tokens and TLS."""
import re
import signal
import socket
import ssl
import stat
import subprocess

import pytest

from harness import BIN, ROOT, run, wait_until
from peer import (Error, Peer, Refused, attach, make_certificate, noise, open_socket, pack,
                  ram_bytes)

VTFTD = BIN / "vtftd"
TOKEN = "correct horse battery staple"


def has_ipv6():
    try:
        with socket.socket(socket.AF_INET6) as probe:
            probe.bind(("::1", 0))
        return True
    except OSError:
        return False


@pytest.fixture
def token_file(tmp_path):
    (tmp_path / "token").write_text(TOKEN + "\n")
    return tmp_path / "token"


@pytest.fixture
def certificate(tmp_path):
    return make_certificate(tmp_path, "first")


@pytest.fixture
def secure(start_daemon, token_file, certificate):
    return start_daemon("--listen", "tls:127.0.0.1:0", "--token-file", token_file, "--tls-cert",
                        certificate[0], "--tls-key", certificate[1], "--log-level", "debug")


def reload(daemon):
    before = daemon.log().count("reloaded")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.log().count("reloaded") > before)


def test_the_manual_and_the_docs_cover_every_flag_and_counter(daemon):
    flags = set(re.findall(r"^  (--[a-z-]+)", run(VTFTD, "--help").stdout, re.MULTILINE))
    manual = (ROOT / "daemon/vtftd.8.scd").read_text()
    assert set(re.findall(r"^\*(--[a-z-]+)\*", manual, re.MULTILINE)) == flags
    docs = (ROOT / "docs/guides/service.md").read_text()
    assert [name for name in Peer(daemon).counters() if f"`{name}`" not in docs] == []
    assert run(VTFTD, "--version").stdout == f"vtftd {Peer(daemon).welcome.release}\n"


@pytest.mark.parametrize("flags, phrase", [
    (["--frob"], "unknown option '--frob'"),
    (["-xy"], "unknown option '-x'"),
    (["stray"], "unexpected argument 'stray'"),
    (["--listen"], "--listen needs a value"),
    (["--listen", "udp:127.0.0.1:1"], "an address is"),
    (["--listen", "unix:/" + "x" * 200], "at most 107 bytes"),
    (["--listen", "tls:127.0.0.1:0"], "needs --tls-cert"),
    (["--listen", "tcp:0.0.0.0:0"], "needs a token"),
    (["--tls-cert", "x"], "go together"),
    (["--tls-cert", "missing.pem", "--tls-key", "x"], "missing.pem as a PEM certificate: No such"),
    (["--token-file", "missing"], "missing: No such file"),
    (["--token-file", "/dev/null"], "the token is empty"),
    (["--token-file", "/dev/zero"], "longer than 256"),
    (["--max-displays", "0"], "above 0"),
    (["--max-displays", "-1"], "above 0"),
    (["--max-fill", "99999999999G"], "too large"),
    (["--max-message", "2G"], "from 1K to 1G"),
    (["--stall-timeout", "1h"], "seconds"),
    (["--log-level", "loud"], "expected error"),
    (["--private-fd", "0"], "not a connected socket"),
])
def test_bad_usage(flags, phrase, tmp_path):
    assert phrase in run(VTFTD, *flags, status=2, cwd=tmp_path).stderr


def test_a_token_alone_does_not_open_plain_tcp_beyond_loopback(token_file):
    result = run(VTFTD, "--listen", "tcp:0.0.0.0:0", "--token-file", token_file, status=2)
    assert "--allow-plaintext" in result.stderr


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_clean_stop_closes_connections_and_removes_the_socket(daemon, how):
    peer = attach(daemon)
    daemon.stop(how)
    assert peer.rest() == []
    assert not daemon.socket.exists()


def test_all_listeners_serve_the_same_displays(start_daemon):
    hosts = ["127.0.0.1", "localhost"] + ["[::1]"] * has_ipv6()
    daemon = start_daemon(*(f"--listen=tcp:{host}:0" for host in hosts))
    assert [address.rpartition(":")[0] for address in daemon.addresses[1:]] == \
        [f"tcp:{host}" for host in hosts]
    Peer(daemon).ask(create={"display": "a"})
    assert all(Peer(address).names() == ["a"] for address in daemon.addresses)


def test_what_is_in_use_is_left_alone(start_daemon, socket_folder):
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0")
    (socket_folder / "file").write_text("precious")
    for address in *daemon.addresses, f"unix:{socket_folder}/file":
        assert "in use" in run(VTFTD, "--listen", address, status=1).stderr
    assert (socket_folder / "file").read_text() == "precious"
    Peer(daemon).sync()
    assert "does not exist" in run(VTFTD, f"--listen=unix:{socket_folder}/a/b", status=1).stderr


def test_a_killed_daemons_socket_is_taken_over(start_daemon):
    killed = start_daemon()
    killed.stop(signal.SIGKILL)
    start_daemon("--listen", killed.address)
    Peer(killed.address).sync()


def test_with_no_flags_it_listens_in_a_private_folder_and_says_where(socket_folder):
    folder = socket_folder / "vtft"
    with subprocess.Popen([VTFTD], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr.readline() == f"vtftd: listening on unix:{folder}/vtftd.sock\n"
            assert stat.S_IMODE(folder.stat().st_mode) == 0o700
            Peer(f"unix:{folder}/vtftd.sock").sync()
        finally:
            process.terminate()
    assert process.returncode == 0
    folder.chmod(0o777)
    assert "others may write" in run(VTFTD, status=1).stderr


def test_a_private_daemon_is_quiet_and_ends_with_its_parents_socket(socket_folder):
    ours, theirs = socket.socketpair()
    address = f"unix:{socket_folder}/extra"
    with subprocess.Popen([VTFTD, "--private-fd", str(theirs.fileno()), "--listen", address],
                          pass_fds=[theirs.fileno()], stderr=subprocess.PIPE) as process, ours:
        theirs.close()
        parent = attach(ours)
        child = attach(address, parent.name)
        parent.close()
        assert process.communicate(timeout=60)[1] == b""
    assert process.returncode == 0
    assert child.next_event().HasField("gone")
    assert list(socket_folder.iterdir()) == []


@pytest.mark.parametrize("source", ["file", "file from Windows", "environment"])
def test_tcp_needs_the_token_and_the_unix_socket_does_not(start_daemon, token_file, source):
    if source == "file from Windows":
        token_file.write_text(f" {TOKEN}\r\n\r\n", encoding="utf-8-sig")
    flags = [] if source == "environment" else ["--token-file", token_file]
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0", "--log-level", "debug", *flags,
                          env={"VTFT_TOKEN": "overridden" if flags else TOKEN})
    wrong = ["", "overridden", TOKEN[:-1], TOKEN + "x", TOKEN.upper(), TOKEN + "x" * 300]
    for token in wrong:
        peer = Peer(daemon.addresses[1], greet=False)
        peer.write(pack(hello={"version": 1, "token": token}) + pack(create={"display": "a"}))
        assert peer.dismissal().code == Error.DENIED
    assert Peer(daemon.addresses[1], token=TOKEN).names() == []
    assert Peer(daemon).counters()["refused_tokens_total"] == len(wrong)
    assert "horse" not in daemon.log().lower()


def test_tls_carries_bulk_both_ways(secure, certificate):
    peer = attach(secure.addresses[1], token=TOKEN, ca=certificate[0])
    peer.draw(noise(1) * 40 + noise(2))
    peer.write(pack(id=1, save={}) * 200)
    assert len({peer.receive().state for _ in range(200)}) == 1
    assert ram_bytes(peer.screenshot()) == noise(2)
    with pytest.raises(Refused, match="token is wrong"):
        Peer(secure.addresses[1], token="wrong", ca=certificate[0])


def test_tls_ends_with_a_closing_record_each_way(secure, certificate):
    peer = Peer(secure.addresses[1], token=TOKEN, ca=certificate[0])
    assert peer.socket.unwrap().recv(1) == b""


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_tls_is_version_1_2_or_later(secure, certificate):
    context = ssl.create_default_context(cafile=certificate[0])
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    Peer(open_socket(secure.addresses[1], context), token=TOKEN).sync()

    context.set_ciphers("DEFAULT:@SECLEVEL=0")
    context.minimum_version = context.maximum_version = ssl.TLSVersion.TLSv1_1
    with pytest.raises(ssl.SSLError, match="ALERT_PROTOCOL_VERSION"):
        open_socket(secure.addresses[1], context)


def test_plain_text_to_a_tls_listener_is_dropped(secure):
    with pytest.raises(ConnectionError):
        Peer(secure.addresses[1], token=TOKEN)
    assert Peer(secure).counters()["tls_failures_total"] == 1
    assert "TLS failed" in secure.log()


def test_a_tls_client_over_the_limit_is_told_why(start_daemon, certificate):
    daemon = start_daemon("--listen", "tls:127.0.0.1:0", "--tls-cert", certificate[0], "--tls-key",
                          certificate[1], "--max-connections", 1)
    first = Peer(daemon)
    with pytest.raises(Refused, match="--max-connections"):
        Peer(daemon.addresses[1], ca=certificate[0])
    first.sync()


def test_sighup_reloads_token_and_certificate_or_keeps_them(secure, token_file, certificate,
                                                            tmp_path):
    address = secure.addresses[1]
    earlier = Peer(address, token=TOKEN, ca=certificate[0])
    second = make_certificate(tmp_path, "second")
    for old, new in zip(certificate, second):
        old.write_bytes(new.read_bytes())
    token_file.write_text("new")
    reload(secure)
    with pytest.raises(Refused):
        Peer(address, token=TOKEN, ca=second[0])
    earlier.sync()

    token_file.write_text("")
    make_certificate(tmp_path, "third")[1].rename(certificate[1])
    reload(secure)
    assert "the token is empty" in secure.log() and "key values mismatch" in secure.log()
    Peer(address, token="new", ca=second[0]).sync()


def test_a_reload_that_is_asked_for_says_how_it_went_and_is_all_or_nothing(secure, token_file,
                                                                           certificate):
    key = certificate[1].read_bytes()
    token_file.write_text("new")
    certificate[1].write_text("")
    assert "changed nothing" in run(VTFTD, "--reload", secure.process.pid, status=1).stderr
    Peer(secure.addresses[1], token=TOKEN, ca=certificate[0]).sync()
    certificate[1].write_bytes(key)
    run(VTFTD, "--reload", secure.process.pid)
    Peer(secure.addresses[1], token="new", ca=certificate[0]).sync()


@pytest.mark.parametrize("days, phrase", [
    (-1, "error: the certificate {} has expired"),
    (1, "warning: the certificate {} expires in under 2"),
    (31, None),
])
def test_the_log_tells_of_a_certificates_end(start_daemon, certificate, tmp_path, days, phrase):
    dated = tmp_path / "dated.pem"
    run("openssl", "x509", "-in", certificate[0], "-signkey", certificate[1], "-days", days,
        "-out", dated)
    log = start_daemon("--tls-cert", dated, "--tls-key", certificate[1]).log()
    assert phrase.format(dated) in log if phrase else "certificate" not in log
