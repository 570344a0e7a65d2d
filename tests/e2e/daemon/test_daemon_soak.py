"""A farm's day in little. SOAK=full gives the long form; add -s to see its figures."""
import os
import random
import resource
import signal
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from harness import SANITIZED, wait_until
from peer import Peer, attach, noise, pack, pb, ram_bytes


@dataclass
class Size:
    displays: int
    rounds: int
    kills: int


SIZE = Size(200, 300, 20) if os.environ.get("SOAK") == "full" else Size(20, 24, 1)
NAMES = [f"job-{number}" for number in range(SIZE.displays)]
PICTURES = [noise(seed) for seed in range(12)]


@pytest.fixture
def pngs(daemon):
    """Each picture's PNG, checked once pixel by pixel, so that the rest is comparing bytes."""
    peer, checked = attach(daemon), []
    for pixels in PICTURES:
        peer.draw(pixels)
        frame = peer.screenshot()
        assert ram_bytes(frame) == pixels
        checked.append(frame.png)
    return checked


class Job:
    """Five connections to one display: writer, looker, two readers and a stalled subscriber."""

    def __init__(self, addresses, name, chance):
        self.addresses, self.name, self.chance = addresses, name, chance
        self.writer, self.looker = self.connect(), self.connect()
        self.readers = [self.subscribe(), self.subscribe()]
        self.stalled = self.subscribe()
        self.showing = 0

    def connect(self):
        return attach(self.chance.choice(self.addresses), self.name)

    def subscribe(self):
        peer = self.connect()
        peer.ask(subscribe={"frames": True, "view": pb.RAM, "rails": True, "findings": True})
        return peer

    def draw(self):
        self.showing = (self.showing + self.chance.randrange(1, len(PICTURES))) % len(PICTURES)
        self.writer.draw(PICTURES[self.showing])

    def crash_a_client(self):
        """Half of the time it has a throw-away display, and half of the time this job's."""
        peer = attach(self.chance.choice(self.addresses), self.chance.choice(["", self.name]))
        burst = pack(pixels=PICTURES[0])
        peer.write(pack(id=1, status={}) + burst[:self.chance.randrange(1, len(burst))])
        peer.close()

    def check(self, pngs):
        self.writer.sync()
        assert self.looker.screenshot().png == pngs[self.showing]
        for reader in self.readers:
            while reader.next_event().frame.png != pngs[self.showing]:
                pass

    def close(self):
        for peer in self.writer, self.looker, self.stalled, *self.readers:
            peer.close()


def test_no_wrong_picture_no_leak_and_flat_memory(start_daemon, pngs, tmp_path):
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0", "--state-dir", tmp_path,
                          "--stall-timeout", 3600)
    observer, chance = Peer(daemon), random.Random(1)
    descriptors = Path(f"/proc/{daemon.process.pid}/fd")
    idle_descriptors = len(os.listdir(descriptors))
    for name in NAMES:
        observer.ask(create={"display": name})
    jobs = [Job(daemon.addresses, name, chance) for name in NAMES]
    assert observer.counters()["connections"] == 5 * len(jobs) + 1

    def resident_mib():
        return round(observer.counters()["resident_bytes"] / 2**20)

    resident = []
    for _ in range(SIZE.rounds):
        for job in jobs:
            job.draw()
        for job in chance.sample(jobs, len(jobs) // 5):
            job.crash_a_client()
        for job in jobs:
            job.check(pngs)
        resident.append(resident_mib())

    for job in jobs:
        job.close()
    wait_until(lambda: len(os.listdir(descriptors)) == idle_descriptors)
    counters = observer.counters()
    assert [counters[name] for name in ("connections", "displays", "subscribers", "queued_bytes",
                                        "errors_total")] == [1, len(jobs), 0, 0, 0]
    assert counters["frames_dropped_total"] > 0
    if SANITIZED:
        return  # it holds freed memory back, and looks for leaks itself at the stop

    third = SIZE.rounds // 3
    peaks = [max(resident[start:start + third]) for start in (0, third, 2 * third)]
    assert peaks[2] < 1.05 * peaks[1] + 8
    wait_until(lambda: observer.counters()["uptime_seconds"] > counters["uptime_seconds"] + 1)
    print(f"{counters['uptime_seconds']} s; peak MiB in each third: {peaks}; "
          f"{resident_mib()} MiB once the clients had gone; {counters}")


def test_a_kill_during_saves_leaves_each_display_at_its_old_picture_or_its_new(start_daemon, pngs,
                                                                               tmp_path):
    daemon = start_daemon("--state-dir", tmp_path)
    peer, interrupted, lags = Peer(daemon), 0, []
    for name in NAMES:
        peer.ask(create={"display": name})

    def draw_all(picture):
        for name in NAMES:
            peer.send(attach={"display": name})
            peer.draw(PICTURES[picture])

    for kill in range(SIZE.kills):
        old, new = kill % len(PICTURES), (kill + 1) % len(PICTURES)
        draw_all(old)
        peer.sync()
        drawn = time.monotonic()
        wait_until(lambda: peer.counters()["unsaved_displays"] == 0)
        lags.append(time.monotonic() - drawn)
        writes = peer.counters()["state_writes_total"]
        draw_all(new)
        while peer.counters()["state_writes_total"] == writes:
            time.sleep(0.001)
        daemon.stop(signal.SIGKILL)

        daemon = start_daemon("--state-dir", tmp_path)
        peer = Peer(daemon)
        assert sorted(os.listdir(tmp_path)) == sorted(f"{name}.state" for name in NAMES)
        shown = set()
        for name in NAMES:
            peer.send(attach={"display": name})
            shown.add(pngs.index(peer.screenshot().png))
        assert shown <= {old, new}
        interrupted += len(shown) == 2
    print(f"{interrupted} of {SIZE.kills} kills fell between one display's file and another's; "
          f"saving them all took at most {max(lags):.1f} s")
