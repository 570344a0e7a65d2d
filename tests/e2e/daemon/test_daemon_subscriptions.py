"""Frames, rails, findings and traffic, as subscribers get them."""
import time

import pytest

from harness import wait_until
from peer import (BLUE, GREEN, MS, RED, VGA, Bus, Error, Peer, attach, colour, create, cycle,
                  delimit, noise, pb, picture, ram_bytes, reg, subscribe, vga_frame, watch_ram)

YEAR_NS = 365 * 86400 * 10**9


def volts(sample, name="DDVDH"):
    return next(rail.volts for rail in sample.rails if rail.name == name)


def congest(writer, frames=12):
    """Draws frames, one at a time, until a subscriber that does not read has missed some."""
    start = writer.counters()["frames_dropped_total"]
    for seed in range(10000):
        encoded = writer.counters()["frames_encoded_total"]
        writer.draw(noise(seed))
        wait_until(lambda: writer.counters()["frames_encoded_total"] > encoded)
        if writer.counters()["frames_dropped_total"] >= start + frames:
            return
    pytest.fail("no frame was dropped")


def test_a_frame_goes_out_only_when_the_pixels_change(daemon):
    writer = attach(daemon)
    writer.paint(RED)
    writer.sync()
    watcher = watch_ram(daemon, writer.name)
    assert colour(watcher.next_event().frame) == RED
    for _ in range(20):
        writer.paint(RED)
        writer.ask(wait={"ns": MS})
        time.sleep(0.002)
    writer.paint(GREEN)
    assert colour(watcher.next_event().frame) == GREEN
    assert writer.counters()["frames_encoded_total"] == 2


def test_a_frame_is_encoded_once_for_all(daemon):
    writer = attach(daemon)
    watchers = [watch_ram(daemon, writer.name) for _ in range(30)]
    assert len({watcher.next_event().frame.png for watcher in watchers}) == 1
    for word in RED, GREEN:
        writer.paint(word)
        assert {colour(watcher.next_event().frame) for watcher in watchers} == {word}
    counters = writer.counters()
    assert (counters["frames_encoded_total"], counters["frames_sent_total"]) == (3, 90)


def test_each_subscriber_has_its_own_view_and_rate(daemon):
    writer = attach(daemon, board="lts180")
    started = time.monotonic()
    quick, slow = watch_ram(daemon, writer.name), watch_ram(daemon, writer.name, max_fps=2)
    assert subscribe(daemon, writer.name, frames=True).next_event().frame.width == 128
    assert quick.next_event().frame.width == slow.next_event().frame.width == 132
    for word in range(1, 21):
        writer.paint(word)
        assert colour(quick.next_event().frame) == word

    frames = [slow.next_event().frame]
    while colour(frames[-1]) != 20:
        frames.append(slow.next_event().frame)
    assert len(frames) <= 2 * (time.monotonic() - started)
    assert len(frames) + sum(frame.missed for frame in frames) == 20


def test_a_new_subscriber_starts_from_the_present_picture(daemon):
    writer = attach(daemon)
    earlier = watch_ram(daemon, writer.name, max_fps=1)
    writer.paint(BLUE)
    writer.sync()
    assert colour(watch_ram(daemon, writer.name, max_fps=1).next_event().frame) == BLUE
    earlier.close()


def test_a_slow_reader_gets_the_newest_frame_and_the_count_of_those_it_missed(daemon):
    writer = attach(daemon)
    watcher = watch_ram(daemon, writer.name)
    congest(writer)
    writer.paint(BLUE)
    last = writer.screenshot().png
    frames = [watcher.next_event().frame]
    while frames[-1].png != last:
        frames.append(watcher.next_event().frame)
    missed = sum(frame.missed for frame in frames)
    assert missed >= 12
    assert len(frames) + missed == writer.counters()["frames_encoded_total"]


@pytest.mark.parametrize("ending", ["owner leaves", "daemon stops"])
def test_the_last_picture_arrives_however_soon_the_end_comes(daemon, ending):
    writer = attach(daemon)
    watcher = watch_ram(daemon, writer.name, max_fps=1)
    writer.draw(noise(5))
    writer.sync()
    if ending == "owner leaves":
        writer.close()
        events = [watcher.next_event() for _ in range(3)]
        assert events.pop().HasField("gone")
    else:
        daemon.stop()
        events = [response.event for response in watcher.rest()]
    assert ram_bytes(events[-1].frame) == noise(5)


def test_large_frames_come_from_the_pool(daemon):
    writer = attach(daemon, board=VGA)
    watcher = subscribe(daemon, writer.name, frames=True)
    assert watcher.next_event().frame.width == 640
    writer.send(frame=vga_frame(b"\xff\0\xff" * 640 * 480))
    assert picture(watcher.next_event().frame).getcolors() == [(640 * 480, (255, 0, 255))]


def test_frames_raise_no_finding(daemon):
    writer = attach(daemon)
    watcher = subscribe(daemon, writer.name, frames=True, findings=True)
    watcher.next_event()
    assert watcher.take("finding") == []


def test_a_ramp_inside_one_long_wait_arrives_before_a_later_sync(daemon):
    writer = attach(daemon)
    watcher = subscribe(daemon, writer.name, rails=True)
    assert len(watcher.take("rails")) == 1
    writer.start_step_up()
    writer.ask(wait={"ns": YEAR_NS})

    samples = watcher.take("rails")
    ramp = [volts(sample) for sample in samples]
    assert ramp == sorted(ramp) and 10 < len(set(ramp)) < 2000
    assert ramp[-1] == pytest.approx(2 * 0.92 * 2.8, abs=0.01)
    assert any("R03h" in sample.cause for sample in samples)


def flicker(times):
    """Cycles that start and stop the step-up circuits, with time for the rails to follow."""
    pause = cycle(Bus.WAIT, 100 * MS)
    return [reg(0x03, 0x000C), pause, reg(0x03, 0), pause] * times


def test_a_writer_that_reads_its_own_rails_misses_none(start_daemon):
    peer = attach(start_daemon("--max-queue", "2M"))
    peer.ask(subscribe={"rails": True})
    peer.bus(*flicker(25))
    samples = peer.take("rails")
    assert sum(sample.ByteSize() for sample in samples) > 2 << 20
    assert not any(sample.missed for sample in samples)


def test_a_slow_reader_of_rails_is_told_what_it_missed_and_gets_the_last(start_daemon):
    daemon = start_daemon("--max-queue", "16K")
    writer = attach(daemon)
    watcher = subscribe(daemon, writer.name, rails=True)
    writer.bus(*flicker(20))
    end_ns = writer.status().telemetry.time_ns
    samples = watcher.take("rails")
    assert samples[-1].time_ns == end_ns
    assert sum(each.missed for each in samples) == writer.counters()["samples_dropped_total"] > 0


def test_findings_come_once_and_earlier_ones_first(daemon):
    writer = attach(daemon)
    writer.send(wait={"ns": 10 * MS})
    writer.ask(bus={"cycles": [reg(0x7E, 0)]})
    watcher = subscribe(daemon, writer.name, findings=True)
    writer.send(power=False)
    writer.ask(bus={"cycles": [reg(0x20, 0)] * 1000})
    assert [(each.id, each.severity) for each in watcher.take("finding")] == \
        [("unknown-register", pb.Finding.WARNING), ("access-unpowered", pb.Finding.ERROR)]

    watcher.ask(subscribe={})
    writer.send(clear_findings={})
    writer.ask(bus={"cycles": [reg(0x20, 0)]})
    assert watcher.take("finding") == []
    assert writer.counters()["subscribers"] == 0


def test_a_wall_clock_ramps_the_rails_with_no_traffic(daemon):
    writer = attach(daemon, board="hd66773r clock=wall")
    watcher = subscribe(daemon, writer.name, rails=True)
    writer.start_step_up()
    while volts(watcher.next_event().rails) < 5.1:
        pass


def outcome(peer):
    status = peer.status()
    findings = [(each.id, each.message, each.count, each.time_ns) for each in status.findings]
    return peer.screenshot().png, status.telemetry.rails, status.chips, findings


@pytest.mark.parametrize("board", ["", "hd66773r clock=wall"])
@pytest.mark.parametrize("late", [False, True])
def test_traffic_replays_to_the_same_display(daemon, board, late):
    first = attach(daemon, board=board)
    second = attach(daemon, first.name)
    if late:
        first.draw(noise(1))
        first.sync()
    recorder = subscribe(daemon, first.name, traffic=True)
    first.bus(reg(0x03, 0x000C), reg(0x0D, 0x0514), reg(0x7E, 1))
    if late:
        first.ask(load=first.ask(save={}))
    first.refusal(pin={"name": "NOPE"})
    second.home()
    second.ask(fill={"word": GREEN, "count": 20_000_000})
    first.send(pixels=noise(2, 5000))
    first.ask(wait={"ns": 900 * MS})
    expected = outcome(first)

    traffic = [pb.Request.FromString(packed) for packed in recorder.take("traffic")]
    assert traffic[0].HasField("load") == late
    player = attach(daemon)
    for request in traffic:
        request.id = 0
        player.write(delimit(request.SerializeToString()))
    assert outcome(player) == expected
    assert "clock=virtual" in player.status().spec


def test_a_recorder_that_falls_behind_is_told_and_the_writer_goes_on(start_daemon):
    daemon = start_daemon("--max-queue", "100K")
    writer = attach(daemon)
    recorder = subscribe(daemon, writer.name, traffic=True)
    for seed in range(30):
        writer.draw(noise(seed))
    assert writer.counters()["queue_overflows_total"] == 1
    error = recorder.dismissal()
    assert error.code == Error.LIMIT and "--max-queue" in error.message


def test_subscribers_follow_a_load_of_another_board(daemon):
    writer = create(daemon, "a")
    state = attach(daemon, board=VGA).ask(save={})
    watcher = subscribe(daemon, "a", frames=True)
    without_view = watch_ram(daemon, "a")
    assert watcher.next_event().frame.width == 132
    assert writer.ask(load=state).board.name == VGA
    assert watcher.next_event().frame.width == 640
    Peer(daemon).ask(destroy="a")
    assert [without_view.next_event().WhichOneof("body") for _ in range(2)] == ["frame", "gone"]


@pytest.mark.parametrize("as_cycle", [False, True])
def test_a_wait_that_many_watch_gives_way_and_loses_no_sample(daemon, as_cycle):
    writer = attach(daemon)
    writer.start_step_up()
    writer.sync()
    watchers = [subscribe(daemon, writer.name, rails=True) for _ in range(100)]
    start_ns = watchers[0].take("rails")[0].time_ns
    writer.ask(**{"bus": {"cycles": [pb.Bus.WAIT << 28 | 30 * MS]}} if as_cycle else
               {"wait": {"ns": 30 * MS}})
    assert writer.counters()["sliced_requests_total"] == 1
    assert writer.status().telemetry.time_ns == start_ns + 30 * MS
    assert [each.time_ns for each in watchers[0].take("rails")] == \
        [ms * MS for ms in range(11, 41)]
