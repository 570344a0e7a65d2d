"""Named and throw-away displays, and clients that share one."""
import re
import time

import pytest

from harness import SANITIZED, wait_until
from peer import (BLUE, MS, PIXELS, RED, Error, Peer, attach, colour, create, pack, reg)


def test_a_named_display_outlives_its_clients_and_is_apart_from_others(daemon):
    for name, word in (("b", RED), ("a", BLUE)):
        peer = create(daemon, name)
        peer.paint(word)
        peer.sync()
        peer.close()
    assert [colour(attach(daemon, name).screenshot()) for name in "ba"] == [RED, BLUE]
    assert Peer(daemon).names() == ["a", "b"]


def test_traffic_from_a_client_that_does_not_stay_for_answers_is_applied(daemon):
    watcher = create(daemon, "a")
    peer = attach(daemon, "a")
    peer.write(pack(id=1, save={}) * 20 + pack(wait={"ns": 77}))
    peer.close()
    wait_until(lambda: watcher.status().telemetry.time_ns == 77)


def test_a_listing_describes_each_display(daemon):
    peer = create(daemon, "a", "lph88", idle_seconds=900)
    peer.send(wait={"ns": 12})
    entry, = peer.ask(list={}).displays
    assert (entry.board, entry.spec, entry.time_ns, entry.clients, entry.idle_seconds) == \
        ("lph88", peer.attached.board.spec, 12, 1, 900)


def test_every_listed_board_can_be_made_from_its_spec(daemon):
    peer = Peer(daemon)
    boards = peer.ask(boards={}).boards
    assert len(boards) >= 7
    for board in boards:
        assert peer.ask(attach={"board": board.spec}).board == board
    assert peer.counters()["displays"] == 1


def test_conflicts_are_refused(daemon):
    peer = create(daemon, "a", "lph88")
    assert peer.refusal(create={"display": "a"}).code == Error.CONFLICT
    assert peer.refusal(attach={"display": "a", "board": "hd66773r"}).code == Error.CONFLICT
    assert peer.ask(attach={"display": "a", "board": "hd66773r bus=spi id=1 flip=v"}).display == "a"
    assert peer.refusal(destroy="b").code == Error.NOT_FOUND


def test_names_are_validated_and_the_log_stays_plain(daemon):
    peer = Peer(daemon)
    for name in ["", ".", "-a", "../a", "a/b", "a b", "a\nvtftd: forged", "\x1b[2J", "é", "a" * 65,
                 "a\0b"]:
        refused = peer.refusal(create={"display": name})
        assert refused.code == Error.INVALID and refused.message.isprintable()
    peer.ask(create={"display": "0aZ._-" + "a" * 58})
    assert len(peer.names()) == 1
    assert "forged" not in daemon.log()


def test_a_throw_away_display_is_secret_and_ends_with_its_owner(start_daemon):
    daemon = start_daemon("--log-level", "debug")
    owner = attach(daemon)
    guest = attach(daemon, owner.name)
    assert re.fullmatch("tmp-[0-9a-f]{32}", owner.name)
    assert guest.names() == []

    owner.write(pack(pixels=bytes(1000))[:500])
    owner.close()
    assert guest.next_event().HasField("gone")
    assert guest.refusal(status={}).code == Error.NOT_FOUND
    assert guest.counters()["displays"] == 0
    assert owner.name not in daemon.log()


def test_an_idle_display_expires_and_one_in_use_does_not(daemon):
    user = create(daemon, "used", idle_seconds=1)
    user.ask(create={"display": "lasting"})
    user.ask(create={"display": "unused", "idle_seconds": 1})
    wait_until(lambda: user.names() == ["lasting", "used"])
    user.ask(attach={})
    wait_until(lambda: user.names() == ["lasting"])
    assert user.counters()["expired_displays_total"] == 2


def start_endless_fill(daemon, display=""):
    """Needs a daemon with a large --max-fill."""
    filler = attach(daemon, display)
    filler.home()
    filler.begin(fill={"word": RED, "count": 1 << 60})
    observer = Peer(daemon)
    wait_until(lambda: observer.counters()["sliced_requests_total"])
    return filler


def test_a_huge_fill_holds_up_nobody_but_writers_to_its_display(start_daemon):
    daemon = start_daemon("--max-fill", 1 << 60)
    looker = create(daemon, "a")
    filler = start_endless_fill(daemon, "a")
    writer = attach(daemon, "a")
    writer.begin(bus={"cycles": [reg(0x20, 0xFFFF)]})

    other = attach(daemon)
    other.paint(BLUE)
    assert colour(other.screenshot()) == BLUE
    assert colour(looker.screenshot()) == RED
    assert [each.value for each in looker.status().chips[0].registers if each.index == 0x20] == [0]

    other.ask(destroy="a")
    for peer in filler, writer:
        with pytest.raises(Exception, match="destroyed"):
            peer.answer()


def test_a_long_request_is_not_cut_into_by_another_clients(daemon):
    first = create(daemon, "a")
    second = attach(daemon, "a")
    first.home()
    first.begin(fill={"word": RED, "count": 4000 * PIXELS})
    wait_until(lambda: second.counters()["sliced_requests_total"])
    second.paint(BLUE)
    second.sync()
    first.answer()
    assert colour(first.screenshot()) == BLUE


def test_a_crashed_clients_fill_is_given_up(start_daemon):
    daemon = start_daemon("--max-fill", 1 << 60)
    start_endless_fill(daemon).close()
    observer = Peer(daemon)
    wait_until(lambda: observer.counters()["displays"] == 0)


def test_a_wall_clock_follows_real_time_and_a_virtual_one_does_not(daemon):
    before_ns = time.monotonic_ns()
    virtual, wall = attach(daemon), attach(daemon, board="hd66773r clock=wall")
    wait_until(lambda: wall.status().telemetry.time_ns > 50 * MS)
    assert wall.status().telemetry.time_ns < time.monotonic_ns() - before_ns
    assert virtual.status().telemetry.time_ns == 0


@pytest.mark.skipif(SANITIZED, reason="a sanitizer has its own use for memory")
def test_ten_thousand_displays_fit_the_default_limits(daemon):
    peer = Peer(daemon)
    idle_bytes = peer.counters()["resident_bytes"]
    assert idle_bytes < 8 << 20
    peer.write(b"".join(pack(create={"display": f"d{number}"}) for number in range(10000)))
    assert len(peer.names()) == 10000
    assert peer.counters()["resident_bytes"] - idle_bytes < 10000 * (96 << 10)


@pytest.mark.skipif(SANITIZED, reason="a sanitizer has its own use for memory")
def test_memory_goes_back_to_the_system_after_a_rush(daemon):
    peer = Peer(daemon)
    peer.write(b"".join(pack(create={"display": f"d{number}"}) for number in range(500)))
    busy = peer.counters()
    wait_until(lambda: peer.counters()["uptime_seconds"] > busy["uptime_seconds"] + 1)
    # The last one stays, and pins the top of the heap.
    peer.write(b"".join(pack(destroy=f"d{number}") for number in range(499)))
    wait_until(lambda: peer.counters()["resident_bytes"] < busy["resident_bytes"] / 2)
