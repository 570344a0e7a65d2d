"""--max-memory."""
import os
import re

import pytest

from harness import SANITIZED, wait_until
from peer import (RED, VGA, Error, Peer, Refused, attach, colour, create, noise, pack, pb, varint,
                  vga_frame)

MIB = 1 << 20


def fill_with_displays(peer, board):
    """Returns how many fitted."""
    for count in range(2000):
        try:
            peer.ask(create={"display": f"{board}-{count}", "board": board})
        except Refused as refused:
            assert_memory_limit(refused)
            return count
    raise AssertionError("nothing was refused")


def assert_memory_limit(error):
    assert error.code == Error.LIMIT and "--max-memory" in error.message


def peak_resident_bytes(daemon):
    with open(f"/proc/{daemon.process.pid}/status") as status:
        return 1024 * int(re.search(r"VmHWM:\s+(\d+)", status.read())[1])


def test_every_board_is_weighed_at_what_it_really_takes(start_daemon):
    for board in Peer(start_daemon()).ask(boards={}).boards:
        peer = Peer(start_daemon("--max-memory", "32M"))
        idle = peer.counters()["resident_bytes"]
        fill_with_displays(peer, board.name)
        counters = peer.counters()
        assert 26 * MIB < counters["held_bytes"] <= 28 * MIB, board.name
        assert counters["refused_memory_total"] == 1
        assert SANITIZED or counters["resident_bytes"] - idle < 32 * MIB, board.name


def test_a_full_daemon_refuses_growth_and_serves_what_it_has(start_daemon):
    daemon = start_daemon("--max-memory", "16M")
    small, large = attach(daemon), attach(daemon, board=VGA)
    fill_with_displays(small, VGA)
    large_state = large.ask(save={})
    assert_memory_limit(small.refusal(load=large_state))
    assert_memory_limit(small.refusal(attach={"board": VGA}))
    assert_memory_limit(large.refusal(subscribe={"frames": True}))

    small.paint(RED)
    assert colour(small.screenshot()) == RED
    large.ask(load=large_state)
    large.ask(frame=vga_frame(noise(1, 640 * 480 * 3)))
    assert large.screenshot(pb.PANEL).width == 640

    for name in small.names():
        small.ask(destroy=name)
    large.ask(subscribe={"frames": True})
    large.close()
    small.close()
    observer = Peer(daemon)
    wait_until(lambda: observer.counters()["held_bytes"] < 4096)


def test_what_is_stored_loads_past_the_limit(start_daemon, tmp_path):
    first = start_daemon("--state-dir", tmp_path)
    for number in range(4):
        create(first, f"vga{number}", VGA)
    first.stop()

    second = start_daemon("--state-dir", tmp_path, "--max-memory", "1M")
    peer = attach(second, "vga3")
    assert len(peer.names()) == 4 and "--max-memory allows no more" in second.log()
    peer.ask(frame=vga_frame(noise(1, 640 * 480 * 3)))
    assert peer.screenshot(pb.PANEL).width == 640
    assert_memory_limit(peer.refusal(create={"display": "another"}))


@pytest.mark.parametrize("request_", ["save", "screenshot"])
def test_clients_that_never_read_stay_within_it(start_daemon, request_):
    daemon = start_daemon("--max-memory", "16M")
    owner = attach(daemon, board=VGA)
    owner.ask(frame=vga_frame(noise(1, 640 * 480 * 3)))
    hoarders = [attach(daemon, owner.name) for _ in range(60)]
    for hoarder in hoarders:
        hoarder.write(pack(id=9, **{request_: {}}) * 8)
    wait_until(lambda: owner.counters()["refused_memory_total"] >= 20)
    # The limit, what queues may always hold, and one picture.
    assert owner.counters()["held_bytes"] < (16 + 4 + 2.1) * MIB
    assert SANITIZED or peak_resident_bytes(daemon) < 64 * MIB


def test_a_message_that_does_not_fit_ends_only_its_own_connection(start_daemon):
    daemon = start_daemon("--max-memory", "8M")
    bystander, sender = attach(daemon), attach(daemon)
    sender.write(varint(12 * MIB) + bytes(MIB))
    assert_memory_limit(sender.dismissal())
    assert bystander.counters()["held_bytes"] < MIB


def test_the_default_is_at_most_half_of_the_machine(daemon):
    limit = int(re.search(r"--max-memory is (\d+)", daemon.log())[1])
    assert 0 < limit <= os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
