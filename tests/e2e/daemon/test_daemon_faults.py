"""Allocations that fail, and the encoder pool under ThreadSanitizer."""
import itertools
import os
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, SANITIZED, TEST_BIN, run, wait_until
from peer import VGA, Error, Refused, attach, create, noise, pb, subscribe, vga_frame
from workload import full_session

FAULTY = TEST_BIN / "vtftd-faults"
INJECTED = "injected a failure"


def start_faulty(folder, allocation):
    """Unlike the harness's daemons, this one may well fail to start."""
    folder.mkdir(exist_ok=True)
    with (folder / "log").open("wb") as log:
        process = subprocess.Popen(
            [FAULTY, "--listen", f"unix:{folder}/socket", "--state-dir", folder], stderr=log,
            stdin=subprocess.DEVNULL, env={**os.environ, "FAIL_ALLOCATION": str(allocation)})
    wait_until(lambda: "vtftd: ready" in (folder / "log").read_text() or process.poll() is not None)
    return process


def run_with_failure(folder, allocation, session):
    """Returns whether the daemon got as far as that allocation."""
    with start_faulty(folder, allocation) as process:
        try:
            if process.poll() is None:
                session(f"unix:{folder}/socket")
                process.terminate()
            status = process.wait(60)
        finally:
            process.kill()
    log = (folder / "log").read_text()
    assert status == 0 or (status in (1, 2) and "memory" in log), log
    return INJECTED in log


@pytest.mark.parametrize("half", [1, 2])
def test_whichever_allocation_fails_the_client_gets_the_right_answer_or_an_error(
        daemon, socket_folder, half):
    _, expected = full_session(daemon)
    refusals = []

    def session(address):
        try:
            assert full_session(address)[1] == expected
        except Refused as refused:
            assert refused.code == Error.NO_MEMORY
            refusals.append(refused)
        except ConnectionError:
            pass  # there was no memory for the error either
        else:
            return
        assert attach(address).screenshot().png

    for allocation in itertools.count(half, 2):
        if not run_with_failure(socket_folder / f"run-{allocation}", allocation, session):
            break
    assert len(refusals) > 10


def test_a_lack_of_memory_at_the_start_costs_no_state_file(daemon, socket_folder):
    folder = socket_folder / "state"
    folder.mkdir()
    state = attach(daemon).ask(save={})
    (folder / "a.state").write_bytes(state)
    for allocation in itertools.count(1):
        if not run_with_failure(folder, allocation, lambda address: None):
            break
        assert (folder / "a.state").read_bytes() == state
    assert allocation > 10


@pytest.mark.skipif(SANITIZED, reason="the plain run does this")
def test_the_pool_has_no_data_race(start_daemon, tmp_path):
    program = BUILD / "thread/bin/vtftd"
    if not program.exists():
        pytest.skip("cmake --preset thread && cmake --build --preset thread")
    # Older runtimes cannot start where the kernel randomises more address bits than they know.
    if (probe := run(program, "--version", status=None)).returncode:
        pytest.skip(f"ThreadSanitizer does not work here: {probe.stderr}")
    suppressions = Path(__file__).with_name("thread.suppressions")
    daemon = start_daemon("--state-dir", tmp_path, program=program,
                          env={"TSAN_OPTIONS": f"exitcode=99 suppressions='{suppressions}'"})
    writer = create(daemon, "a", VGA)
    watchers = [subscribe(daemon, "a", frames=True, view=view) for view in (pb.PANEL, pb.ANALOG)]
    lookers, small = [attach(daemon, "a") for _ in range(4)], attach(daemon)
    for seed in range(3):
        writer.ask(frame=vga_frame(noise(seed, 1920) * 480))
        for looker in lookers:
            looker.begin(screenshot={})
        small.screenshot()  # on the loop, with a compressor that the pool shares
        lookers.pop().close()
        assert len({looker.answer().png for looker in lookers}) == 1
    wait_until(lambda: writer.counters()["state_writes_total"])

    lookers[0].begin(screenshot={})
    writer.send(frame=vga_frame(noise(9, 1920) * 480))
    watchers[0].close()
    writer.ask(destroy="a")
    daemon.stop()
    assert "ThreadSanitizer" not in daemon.log()
