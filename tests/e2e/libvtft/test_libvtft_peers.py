"""The library against peers that are slow, talkative or simply wrong."""
import random
import threading

import pytest

from mock_daemon import SPI, Response, answer, delimited, message, mocked, raw, varint
from remote import (CLOSED, FINDING, FRAME, GONE, INVALID, LIMIT, NO_MEMORY, OK, PROTOCOL, RAILS,
                    TIMEOUT, TRAFFIC)

MEGABYTE = bytes(1 << 20)


@pytest.mark.parametrize("respond, status, words", [
    (raw(b"HTTP/1.1 400 Bad Request\r\n" + b"Server: none\r\n" * 9), PROTOCOL, "is it a vtftd?"),
    (raw(b"\xff" * 11), PROTOCOL, "impossible length"),
    (raw(varint(1 << 40)), PROTOCOL, "impossible length"),
    (raw(varint(1 << 20) + b"cut short", hang_up=True), CLOSED, "was lost"),
    (raw(b"", hang_up=True), CLOSED, "was lost"),
    (raw(message(id=99, done={})), PROTOCOL, "nothing asked for"),
    (answer(), PROTOCOL, "wrong kind"),
    (answer(done={}), PROTOCOL, "wrong kind"),
    (answer(welcome={"version": 2, "max_message_bytes": 4096}), PROTOCOL, "version 2"),
    (answer(welcome={"version": 1, "max_message_bytes": 5}), PROTOCOL, "only 5 bytes"),
    (answer(error={"code": 77, "message": "a\x1b[2J\nb" + "c" * 9999}), PROTOCOL, "a?[2J?b"),
    (raw(message(error={"code": "LIMIT", "message": "full"}), hang_up=True), LIMIT, "full"),
])
def test_a_bad_welcome_fails_every_call(respond, status, words):
    with mocked(hello=respond, opened=False) as (remote, _):
        for call in ("open", "reg 1 1", "sync", "event 0"):
            remote.fails(call, status, words)
        remote.fails("close", status)


@pytest.mark.parametrize("attached", [{}, {"board": {"bus_width": 32}}])
def test_an_unusable_board(attached):
    with mocked(attach=answer(attached=attached), opened=False) as (remote, _):
        remote.fails("open", PROTOCOL, "no usable board")


@pytest.mark.parametrize("call, answers", [
    ("read", {"bus": answer(reads={})}),
    ("read", {"bus": answer(reads={"values": [1, 2]})}),
    ("spi-read", {"spi": answer(reads={"miso": bytes(5)})}),
])
def test_the_wrong_number_of_values(call, answers):
    with mocked(SPI, **answers) as (remote, _):
        remote.fails(call, PROTOCOL, "answered")


@pytest.mark.parametrize("status, gamma_count", [
    ({}, 0), ({"telemetry": {"gamma_positive": [1, 2, 3], "gamma_negative": [1]}}, 1)])
def test_a_status_with_parts_missing_is_safe_to_read(status, gamma_count):
    with mocked(status=answer(status=status)) as (remote, _):
        assert remote.do("status") == f"0 {gamma_count}"


def test_a_message_that_swells_is_refused():
    empty_findings = b"\x4a\x00" * 2_000_000
    with mocked(status=raw(delimited(b"\x08\x03\x32" + delimited(empty_findings)))) as (remote, _):
        remote.fails("status", NO_MEMORY)


def test_damaged_answers_never_crash():
    chance = random.Random(1)
    whole = Response(id=3, status={
        "board": "b", "blank_reasons": ["r"], "reads": [1, 300], "pins": [{"name": "p"}],
        "telemetry": {"rails": [{"name": "v", "volts": 1}], "gamma_positive": [1]},
        "chips": [{"registers": [{"fields": [{"name": "f"}]}]}], "findings": [{"id": "i"}],
    }).SerializeToString()
    seen = set()
    for _ in range(40):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] = chance.randrange(256)
        with mocked(status=raw(delimited(damaged), hang_up=True)) as (remote, _):
            seen.add(remote.attempt("status")[0])
    assert {OK, PROTOCOL} <= seen <= {OK, PROTOCOL, CLOSED}


def test_an_answer_may_come_a_byte_at_a_time_after_things_unknown():
    def trickle(mock, request):
        unknown = delimited(b"\xf8\x07\x01") + delimited(b"\x3a\x03\xf8\x07\x01") + delimited(b"")
        for byte in unknown + message(id=request.id, status={"telemetry": {"time_ns": 1 << 40}}):
            mock.send(bytes([byte]))

    with mocked(status=trickle) as (remote, _):
        assert remote.do("status") == f"{1 << 40} 0"
        assert remote.events() == []


def test_a_refused_write_is_reported_by_the_next_call_that_waits():
    with mocked(pin=raw(message(error={"code": "INVALID", "message": "no pin"}))) as (remote, _):
        remote.do("pin 1 X", "reg 1 1", "flush", "event 0")
        remote.fails("sync", INVALID, "no pin")
        remote.do("sync", "pin 1 X")
        remote.fails("close", INVALID)


# ---- Time-outs ----

@pytest.mark.parametrize("first", ["sync", "tick"])
def test_silence_times_out_even_under_a_hail_of_signals(first):
    with mocked(status=raw(b"")) as (remote, _):
        remote.do(first, "timeout 50")
        remote.fails("status", TIMEOUT, "did not answer within 50 ms")
        remote.fails("reg 1 1", TIMEOUT)


def chatter(mock, _):
    for _ in range(1_000_000):
        mock.send(message(event={"rails": {}}) * 100)


@pytest.mark.parametrize("call, words", [("status", "did not answer"),
                                         ("regs 10000000", "took no data")])
def test_endless_events_do_not_put_a_time_out_off(call, words):
    with mocked(status=chatter, bus=chatter) as (remote, _):
        remote.do("timeout 50")
        remote.fails(call, TIMEOUT, words)


def test_a_peer_that_stops_reading_times_a_write_out():
    released = threading.Event()
    with mocked(pixels=lambda *_: released.wait(60)) as (remote, _):
        remote.do("timeout 50")
        remote.fails("data 2000000", TIMEOUT, "took no data for 50 ms")
        released.set()


# ---- Events ----

def test_events_during_a_call_keep_their_order_and_outlast_the_connection():
    events = [{"rails": {"time_ns": 1}}, {"frame": {"time_ns": 2, "png": b"abc", "missed": 4}},
              {"finding": {"time_ns": 3}}, {"traffic": b"ab"}, {"rails": {"time_ns": 5}},
              {"gone": {}}]
    with mocked(status=raw(b"".join(message(event=e) for e in events), True)) as (remote, _):
        remote.fails("status", CLOSED)
        assert [remote.do("event 0") for _ in events] == [
            f"{RAILS} 1 0 0", f"{FRAME} 2 4 3", f"{FINDING} 3 0 0", f"{TRAFFIC} 0 0 2",
            f"{RAILS} 5 0 0", f"{GONE} 0 0 0"]
        remote.fails("event 0", CLOSED)


def test_no_deadlock_when_both_directions_are_full():
    with mocked(pixels=raw(message(event={"traffic": MEGABYTE}))) as (remote, mock):
        remote.do("data 2000000", "sync")
        assert remote.events() == [(TRAFFIC, 0, 0, len(MEGABYTE))] * mock.kinds().count("pixels")


def test_old_frames_are_dropped_and_counted_and_traffic_is_not():
    flood = b"".join(message(event={"frame": {"png": MEGABYTE, "time_ns": i, "missed": 2}})
                     + message(event={"traffic": b"t"}) for i in range(20))
    with mocked(status=answer(flood, status={})) as (remote, _):
        remote.do("status")
        events = remote.events()
    frames = [(time_ns, missed) for kind, time_ns, missed, _ in events if kind == FRAME]
    assert len(frames) <= 8 and frames[-1] == (19, 2)
    assert sum(1 + missed for _, missed in frames) == 20 * 3
    assert len(events) - len(frames) == 20


def test_too_much_untaken_traffic_is_an_error():
    def flood(mock, _):
        for _ in range(64):
            mock.send(message(event={"traffic": MEGABYTE}))

    with mocked(status=flood) as (remote, _):
        remote.fails("status", LIMIT, "vtft_next_event")
