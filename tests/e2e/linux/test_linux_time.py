"""Sleeps, clocks and the bus clock. An hour that really passed would time these tests out."""
import pytest

from linux_tools import SEND, WIRES, python, shell

MS, SECOND, HOUR = 10**6, 10**9, 3600 * 10**9


@pytest.mark.parametrize("sleep, ns", [
    ("time.sleep(0.125)", 125 * MS),
    ("[time.sleep(2**-9) for _ in range(512)]", SECOND),
    ("libc.sleep(3600)", HOUR),
    ("libc.usleep(120000)", 120 * MS),
    ("libc.nanosleep((ctypes.c_long * 2)(3600, 7), None)", HOUR + 7),
    ("libc.poll(None, 0, 3600000)", HOUR),
    ("select.select([], [], [], 3600)", HOUR),
    ("subprocess.run(['/bin/sleep', '3600'], env={})", HOUR),
])
def test_a_sleep_moves_the_display_exactly_and_every_clock(sleep, ns):
    outcome = python(f"""
        import ctypes, select, subprocess, time
        libc = ctypes.CDLL(None)
        clocks = time.monotonic_ns, time.time_ns, lambda: libc.time(None) * 10**9
        before = [clock() for clock in clocks]
        {sleep}
        print(*[clock() - then for clock, then in zip(clocks, before)], time.process_time_ns())""")
    monotonic, wall, coarse, processor = map(int, outcome.said[0].split())
    assert outcome.time_ns == ns
    assert min(monotonic, wall, coarse + SECOND) >= ns and processor < HOUR


def test_a_loop_of_deadlines_keeps_its_period():
    outcome = python("""
        import ctypes, time
        sleep, pair = ctypes.CDLL(None).clock_nanosleep, ctypes.c_long * 2
        now = time.monotonic_ns()
        for step in range(1, 101):
            sleep(time.CLOCK_MONOTONIC, 1, pair(*divmod(now + step * 10**7, 10**9)), None)""")
    assert outcome.time_ns == SECOND


def test_timed_waits_do_not_grow_by_what_was_skipped():
    outcome = python("""
        import threading, time
        time.sleep(3600)
        print(threading.Event().wait(0.01))""")
    assert outcome.said == ["False"]


@pytest.mark.parametrize("worker", ["threading.Thread", "multiprocessing.Process"])
def test_sleeps_side_by_side_overlap_and_end_in_order(worker):
    outcome = python(f"""
        import multiprocessing, os, threading, time
        def nap(hours):
            time.sleep(3600 * hours)
            os.write(1, b"%d\\n" % hours)
        workers = [{worker}(target=nap, args=[hours]) for hours in (3, 1, 2)]
        [worker.start() for worker in workers]
        [worker.join() for worker in workers]""")
    assert (outcome.said, outcome.time_ns) == (["1", "2", "3"], 3 * HOUR)


def test_a_sleep_leaves_another_thread_time_for_its_work():
    outcome = python("""
        import threading, time
        threading.Thread(target=lambda: print(sum(range(3_000_000))), daemon=True).start()
        time.sleep(3600)
        print("awake")""")
    assert outcome.said == ["4499998500000", "awake"]


def test_a_sleep_ends_when_another_thread_s_transfers_have_used_it_up():
    outcome = python("""
        import os, threading, time
        def flood(fd=os.open("/dev/spidev0.0", os.O_WRONLY)):
            while True:
                os.write(fd, bytes(4096))
        threading.Thread(target=flood, daemon=True).start()
        time.sleep(130)
        os._exit(0)""", wires=(*WIRES, "--spi", "/dev/spidev1.0"))
    assert outcome.time_ns >= 130 * SECOND


def test_a_sleep_that_is_cut_short_moves_nothing():
    assert shell("sleep 7200 & sleep 3600; kill $!; wait").time_ns == HOUR


@pytest.mark.parametrize("hz", [100_000, 8_000_000])
def test_the_program_s_speed_is_the_bus_clock(hz):
    outcome = python(f"""
        import spidev
        spi = spidev.SpiDev(0, 0)
        spi.max_speed_hz = {hz}
        spi.writebytes(bytes(1000))
        spi.xfer2([0] * 500, {hz} // 2, 30)""")
    assert outcome.time_ns == 16_000 * SECOND // hz + 30_000


def test_a_speed_past_the_rating_is_a_finding():
    outcome = python("""
        import spidev
        spidev.SpiDev(0, 0).xfer2([0x70, 0, 0], 50_000_000)""", board="hd66773r bus=spi",
                     status=None)
    assert "bus-too-fast" in outcome.ids


def test_real_time_counts_a_wait_that_cannot_be_seen():
    source = "import threading; threading.Event().wait(0.2)"
    assert python(source).time_ns == 0
    assert python(source, wires=(*WIRES, "--real-time")).time_ns >= 200 * MS


@pytest.mark.parametrize("ending", [
    "signal.pause()",
    "threading.Event().wait()",
    "asyncio.new_event_loop().run_forever()",
    "time.sleep(1e9)",
    "while True: select.select([os.pipe()[0]], [], [], 0.05); send(0x13)",
    "while True: time.monotonic()",
])
def test_a_program_that_ends_by_waiting_reaches_its_time(ending):
    outcome = python(SEND + f"""
        import os
        send(0x11)
        time.sleep(3600)
        send(0x3A, 0x55)
        send(0x29)
        {ending}""", judging=("--time", "3600.6s", "--timeout", "30s"))
    assert outcome.time_ns == HOUR + 600 * MS and outcome.json["visible"]


def test_a_long_wait_counts_and_a_sleep_makes_time_exact_again():
    outcome = python(SEND + """
        threading.Event().wait(2)
        time.sleep(1)
        send(0x11)
        sum(range(3_000_000))
        send(0x3A, 0x55)""")
    assert "wait-too-short" in outcome.ids and outcome.time_ns > 2 * SECOND


def first_wait_too_short(outcome):
    return next(finding["message"] for finding in outcome.json["findings"]
                if finding["id"] == "wait-too-short")


@pytest.mark.parametrize("wait", [
    "asyncio.run(asyncio.sleep(0.3))",
    "end = time.time() + 0.3\n        while time.time() < end: pass",
])
def test_a_wait_that_was_missed_brings_the_advice_of_real_time(wait):
    message = first_wait_too_short(python(SEND + f"""
        send(0x11)
        {wait}
        send(0x3A, 0x55)"""))
    assert "give vtft-linux --real-time" in message


@pytest.mark.parametrize("between, after", [
    ("sum(range(10_000_000))", "pass"),
    ("pass", "threading.Event().wait(0.3)"),
])
def test_neither_work_nor_a_later_wait_excuses_a_wait_that_was_too_short(between, after):
    message = first_wait_too_short(python(SEND + f"""
        send(0x11)
        {between}
        send(0x3A, 0x55)
        {after}
        send(0x29)"""))
    assert message.startswith("3Ah COLMOD came")


def test_a_wait_after_the_cut_excuses_nothing():
    message = first_wait_too_short(python(SEND + """
        send(0x11)
        send(0x3A, 0x55)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        time.sleep(2)
        threading.Event().wait(0.3)""", judging=("--time", "1s")))
    assert message.startswith("3Ah COLMOD came")


def test_a_time_that_stands_still_in_a_busy_program_names_real_time():
    outcome = shell("while :; do :; done", judging=("--time", "1s", "--timeout", "6s"), status=1)
    assert "a program that keeps busy needs vtft-linux --real-time" in outcome.stderr


def test_a_program_that_never_ends_is_ended_quietly_with_its_wiring_judged():
    outcome = python("""
        import spidev, time
        spi = spidev.SpiDev(0, 0)
        while True:
            spi.writebytes(bytes(16))
            time.sleep(60)""", judging=("--time", "1h"))
    assert (outcome.time_ns, outcome.said) == (HOUR, [])
    assert "D/C (line 24) never moved" in outcome.wiring[0]
