"""Each limit: its flag, its refusal and its counter."""
import resource
import socket

import pytest

from harness import wait_until
from peer import (RED, VGA, Error, Peer, Refused, attach, colour, delimit, noise, pack, varint,
                  vga_frame, watch_ram)


def assert_limit(daemon, error, flag, counter):
    assert error.code == Error.LIMIT and flag in error.message
    assert Peer(daemon).counters()[counter] >= 1


def test_a_long_message_is_refused_on_its_length_alone(start_daemon):
    daemon = start_daemon("--max-message", "2K")
    peer = attach(daemon)
    assert peer.welcome.max_message_bytes == 2048
    largest = pack(id=1, line=1, source_file="x" * 2040)
    assert largest.startswith(varint(2048))
    peer.write(largest + varint(2049))
    assert peer.receive().HasField("done")
    assert_limit(daemon, peer.dismissal(), "--max-message", "refused_messages_total")


def test_the_refusal_reaches_a_tcp_client_that_is_still_sending(start_daemon):
    daemon = start_daemon("--max-message", "2K", "--listen", "tcp:127.0.0.1:0")
    peer = attach(daemon.addresses[1])
    peer.send(pixels=bytes(8 << 20))
    assert peer.dismissal().code == Error.LIMIT


def test_a_message_that_swells_when_unpacked_is_refused(start_daemon):
    daemon = start_daemon("--max-unpack", "256K")
    peer = attach(daemon)
    peer.ask(pixels=bytes(1 << 20))  # read in place
    peer.write(delimit(b"\xf8\x07\x00" * 20000))
    assert_limit(daemon, peer.dismissal(), "--max-unpack", "refused_unpacks_total")


def test_connections(start_daemon):
    daemon = start_daemon("--max-connections", 2)
    first, second = Peer(daemon), Peer(daemon)
    error = Peer(daemon, greet=False).dismissal()
    second.close()
    wait_until(lambda: first.counters()["connections"] == 1)
    assert_limit(daemon, error, "--max-connections", "refused_connections_total")


def test_connections_stay_under_the_descriptor_limit(start_daemon, tmp_path):
    daemon = start_daemon("--state-dir", tmp_path, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_NOFILE, (40, 64)))
    assert "the limit of 64 open files lowers --max-connections to 29" in daemon.log()
    admitted = [Peer(daemon) for _ in range(29)]
    surplus = [Peer(daemon, greet=False) for _ in range(100)]
    assert all("--max-connections" in peer.dismissal().message for peer in surplus)
    wait_until(lambda: "more; `vtft stats`" in daemon.log())
    assert daemon.log().count("dropped") < len(surplus)
    admitted[0].ask(create={"display": "a"})
    wait_until((tmp_path / "a.state").exists)


def test_displays(start_daemon):
    daemon = start_daemon("--max-displays", 2)
    peer = attach(daemon)
    peer.ask(create={"display": "a"})
    for request in {"create": {"display": "b"}}, {"attach": {}}:
        assert_limit(daemon, peer.refusal(**request), "--max-displays", "refused_displays_total")
    peer.ask(destroy="a")
    peer.ask(create={"display": "b"})


def test_fills(start_daemon):
    daemon = start_daemon("--max-fill", "32K")
    peer = attach(daemon)
    peer.home()
    peer.ask(fill={"word": RED, "count": 32768})
    assert_limit(daemon, peer.refusal(fill={"count": 32769}), "--max-fill", "refused_fills_total")
    assert colour(peer.screenshot()) == RED


def test_pending_encodes(start_daemon):
    daemon = start_daemon("--max-encodes", 1)
    owner = attach(daemon, board=VGA)
    owner.ask(frame=vga_frame(noise(1, 640 * 480 * 3)))
    peers = [attach(daemon, owner.name) for _ in range(6)]

    def refusals_in_a_rush():
        for peer in peers:
            peer.begin(screenshot={})
        refusals = []
        for peer in peers:
            try:
                assert peer.answer().width == 640
            except Refused as refused:
                refusals.append(refused)
        assert len(refusals) < len(peers)
        return refusals

    assert_limit(daemon, wait_until(refusals_in_a_rush)[0], "--max-encodes",
                 "refused_encodes_total")


def test_a_peer_that_does_not_say_hello_is_dropped(start_daemon):
    daemon = start_daemon("--hello-timeout", 1)
    greeted, silent = Peer(daemon), Peer(daemon, greet=False)
    silent.write(pack(id=1, hello={"version": 1})[:-1])
    assert_limit(daemon, silent.dismissal(), "--hello-timeout", "hello_timeouts_total")
    greeted.sync()


def test_a_client_that_stops_reading_is_held_to_its_queue_and_loses_no_reply_in_silence(
        start_daemon):
    daemon = start_daemon("--max-queue", "1M", "--stall-timeout", 3)
    observer, peer = Peer(daemon), attach(daemon)
    peer.write(b"".join(pack(id=number, save={}) for number in range(1, 2001)))

    def is_dropped():
        counters = observer.counters()
        assert counters["queued_bytes"] < 1 << 20
        return counters["stall_timeouts_total"]

    wait_until(is_dropped)
    *answers, last = peer.rest()
    assert [answer.id for answer in answers] == list(range(1, len(answers) + 1))
    assert_limit(daemon, last.error, "--stall-timeout", "stall_timeouts_total")


def test_a_stalled_subscriber_loses_frames_and_then_its_connection(start_daemon):
    daemon = start_daemon("--stall-timeout", 1)
    writer = attach(daemon)
    stalled = watch_ram(daemon, writer.name, max_fps=100)
    seeds = iter(range(100000))

    def draw_until_dropped():
        writer.draw(noise(next(seeds)))
        return writer.counters()["subscribers"] == 0

    wait_until(draw_until_dropped)
    assert writer.counters()["frames_dropped_total"] > 0
    with pytest.raises((BrokenPipeError, ConnectionResetError)):
        wait_until(lambda: not stalled.socket.send(b"\0", socket.MSG_NOSIGNAL))
