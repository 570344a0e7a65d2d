"""vtft exec: the command's display, its ending, and what is left afterwards."""
import json
import os
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cli_tools import ERROR, Terminal, is_running, picture, write, write_card
from harness import run, vtft, wait_until


def shell(script, *flags, **options):
    return vtft("exec", *flags, "--", "sh", "-c", script, **options)


def children_of(pid):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if stat.read_text().rpartition(") ")[2].split()[1] == str(pid):
                found.append(int(stat.parent.name))
        except OSError:
            pass
    return found


def test_the_command_drives_the_display_that_is_judged(socket_folder):
    card = write_card("card.png")
    write("draw.vtft", "index 0x22\nimage card.png")
    result = shell("vtft run power-up.vtft && vtft run draw.vtft && echo $VTFT_ADDRESS",
                   "--board", "hd66773r bus=spi", "--expect", "card.png", "--png", "a.png",
                   "--json")
    assert "bus=spi" in json.loads(result.stdout)["spec"]
    assert picture("a.png") == card
    assert result.stderr.startswith(f"unix:{socket_folder}/") and not os.listdir(socket_folder)


def test_the_command_keeps_its_streams_and_arguments():
    result = vtft("exec", "sh", "-c", 'cat; echo "$1" >&2; vtft run power-up.vtft', "sh",
                  "--json $HOME", stdin="in")
    assert (result.stdout, result.stderr) == ("in", "--json $HOME\n")


def test_the_command_inherits_no_descriptor_or_blocked_signal():
    probe = "ls /proc/$$/fd; grep -E 'SigBlk|SigIgn' /proc/self/status"
    assert shell(probe, "--record", "a.vtft").stdout == run("sh", "-c", probe).stdout


@pytest.mark.parametrize("script, complaint", [
    ("exit 7", "sh exited with status 7"),
    ("kill -KILL $$", "sh was ended by signal 9"),
    ("vtft run - --allow access-unpowered", "[access-unpowered]"),
])
def test_a_failure_still_gives_the_results(script, complaint):
    result = shell(script, "--json", "--png", "a.png", "--junit", "j.xml", stdin=ERROR, status=1)
    assert complaint in result.stderr and not json.loads(result.stdout)["passed"]
    assert picture("a.png").size == (132, 176)
    assert len(ElementTree.parse("j.xml").findall(".//failure")) == 1


def test_a_golden_is_compared_even_after_a_failure_and_written_only_on_request():
    result = shell("exit 1", "--expect", "golden.png", "--json", status=1)
    assert [check["passed"] for check in json.loads(result.stdout)["checks"]] == [False, False]
    assert not Path("golden.png").exists()
    draw = "vtft run power-up.vtft; echo $VTFT_UPDATE_GOLDENS"
    assert shell(draw, "--expect", "golden.png", "--update").stdout == "1\n"
    shell(draw, "--expect", "golden.png")


def test_a_failed_command_updates_no_golden():
    shell("vtft run power-up.vtft; exit 1", "--expect", "golden.png", "--update", status=1)
    assert not Path("golden.png").exists()


def test_a_command_that_cannot_be_run(socket_folder):
    assert vtft("exec", "--", "./absent", status=2).stderr == \
        "vtft: error: cannot run ./absent: No such file or directory\n"
    assert not os.listdir(socket_folder)


def test_a_time_out_ends_the_command():
    result = vtft("exec", "--timeout", "50ms", "--png", "a.png", "--", "sleep", "600", status=1)
    assert "sleep timed out after 50 ms" in result.stderr and Path("a.png").exists()


def test_no_descendant_survives_whatever_it_does():
    shell("sleep 600 & echo $! >plain\n"
          "setsid sh -c 'trap \"\" TERM; sleep 600 & echo $$ $! >stubborn; wait' &\n"
          "until test -s stubborn; do sleep 0.01; done")
    pids = Path("plain").read_text().split() + Path("stubborn").read_text().split()
    assert len(pids) == 3 and not any(is_running(pid) for pid in pids)


def test_children_from_before_are_left_alone():
    pid = int(run("sh", "-c", "sleep 600 >&- 2>&- & echo $!; exec vtft exec true").stdout)
    assert is_running(pid)
    os.kill(pid, signal.SIGKILL)


@pytest.mark.parametrize("name", ["HUP", "INT", "TERM", "USR1"])
def test_signals_are_passed_on(start, name):
    number = signal.Signals["SIG" + name]
    process = start("exec", "--png", "a.png", "--", "sh", "-c",
                    f"trap 'exit 42' {name}; echo ready; while :; do sleep 0.01; done",
                    preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    assert process.stdout.readline() == "ready\n"
    process.send_signal(number)
    assert "exited with status 42" in process.communicate(timeout=60)[1]
    assert process.returncode == 1 and Path("a.png").exists()


def test_a_signal_reaches_the_program_that_a_shell_is_waiting_for(start):
    process = start("exec", "--", "sh", "-c",
                    "trap 'exit 42' TERM; sh -c 'echo ready; exec sleep 600'; exit 1")
    process.stdout.readline()
    process.terminate()
    assert "exited with status 42" in process.communicate(timeout=60)[1]


def test_the_command_has_the_terminal_and_ctrl_c_spares_the_daemon(start):
    terminal = Terminal(start, "exec", "--png", "a.png", "--", "sh", "-c",
                        "read word; echo got $word; exec sleep 600")
    terminal.type("hello\n")
    terminal.wait_for("got hello")
    terminal.type("\x03")
    assert "ended by signal 2" in terminal.finish(status=1) and Path("a.png").exists()


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_killing_vtft_leaves_no_process_and_no_folder(start, socket_folder, kill):
    process = start("exec", "--", "sh", "-c",
                    "setsid sh -c 'trap \"\" TERM; sleep 600 & echo $$ $!; wait' & wait",
                    start_new_session=True)
    family = process.stdout.readline().split() + children_of(process.pid)
    assert os.listdir(socket_folder) and all(is_running(pid) for pid in family)
    kill(process.pid, signal.SIGKILL)
    wait_until(lambda: not any(is_running(pid) for pid in family))
    assert not os.listdir(socket_folder)


def test_a_command_that_kills_its_parent_fails_and_leaves_nothing():
    result = shell("setsid sleep 600 & echo $!; kill -KILL $PPID; wait", status=1)
    assert "ended by signal 9" in result.stderr and not is_running(int(result.stdout))


def test_a_lost_daemon_ends_the_command(start, daemon):
    process = start("exec", "--connect", daemon.address, "--junit", "j.xml", "--",
                    "sh", "-c", "echo $$; exec sleep 600")
    pid = int(process.stdout.readline())
    daemon.stop(signal.SIGKILL)
    assert process.communicate(timeout=60)[1].count("\n") == 1
    assert process.returncode == 3 and not is_running(pid)
    assert ElementTree.parse("j.xml").find(".//error") is not None


def test_a_display_that_the_command_destroys():
    assert "destroyed" in shell("vtft destroy $VTFT_DISPLAY", "--record", "r.vtft", status=3).stderr


def test_traffic_that_a_command_leaves_in_its_socket_counts():
    # Hello, attach, many fills and a wait until 100 s, encoded by hand and never waited for.
    write("hasty.py", r"""
import os, socket
name = os.environ["VTFT_DISPLAY"].encode()
attach = b"\x8a\x02" + bytes([len(name) + 2, 0x0a, len(name)]) + name
requests = [b"\x08\x01\x82\x02\x02\x08\x01", b"\x08\x02" + attach]
traffic = [b"\x3a\x03\x10\x80\x20"] * 100 + [b"\x42\x07\x18\x80\xd0\xdb\xc3\xf4\x02"]
peer = socket.socket(socket.AF_UNIX)
peer.connect(os.environ["VTFT_ADDRESS"][5:])
for request in requests:
    peer.sendall(bytes([len(request)]) + request)
    peer.recv(1 << 16)
peer.sendall(b"".join(bytes([len(request)]) + request for request in traffic))
os._exit(0)
""")
    result = vtft("exec", "--json", "--", "/usr/bin/python3", "hasty.py")
    assert json.loads(result.stdout)["time_ns"] == 100_000_000_000


def test_many_at_once_do_not_meet(start):
    processes = [start("exec", "--json", "--", "sh", "-c", f"echo wait {n}ms | vtft run -")
                 for n in range(16)]
    times = [json.loads(process.communicate(timeout=60)[0])["time_ns"] for process in processes]
    assert times == [n * 1_000_000 for n in range(16)]


def test_a_shared_daemon_s_settings_reach_the_command(start_daemon):
    write("token", "\ufeffs3cret \r\n")
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0", "--token-file", "token")
    [address] = [address for address in daemon.addresses if address.startswith("tcp:")]
    shell("true", "--connect", address, status=3)
    result = shell("cd / && echo wait 5ms | vtft run -", "--connect", address,
                   "--token-file", "/dev/stdin", "--json", stdin="s3cret\n")
    assert json.loads(result.stdout)["time_ns"] == 5_000_000
    vtft("list", "--connect", address, "--token-file", "token")


def test_a_deep_temporary_folder_is_no_obstacle(tmp_path):
    deep = tmp_path / ("x" * 120)
    deep.mkdir()
    shell("vtft status", env={"XDG_RUNTIME_DIR": str(deep), "TMPDIR": str(deep)})


def test_without_a_board_the_display_becomes_the_command_s():
    write("tv.vtft", "board hd66300t pattern=mosaic-left\nline 9 9 9 x480\nline\n")
    result = vtft("exec", "--json", "--record", "all.vtft", "--report", "report.html", "--",
                  "vtft", "run", "tv.vtft")
    for status in json.loads(result.stdout), json.loads(vtft("run", "all.vtft", "--json").stdout):
        assert (status["board"], status["mode"], status["visible"]) == ("hd66300t", 15, True)


@pytest.mark.parametrize("outer, first, second, fits", [
    ([], "lph88", "hd66774", False),
    ([], "hd66773r", "lph88", False),
    (["--board", "hd66773r"], "hd66773r", "lph88", False),
    (["--board", "lph88 ram=zero"], "hd66773r", "hd66773r", True),
])
def test_a_board_that_has_been_named_stays(outer, first, second, fits):
    result = shell(f"vtft run /dev/null --board {first} && echo ok && "
                   f"vtft run /dev/null --board {second}", *outer, status=0 if fits else 1)
    assert (result.stdout, "differs" in result.stderr) == ("ok\n", not fits)


def test_a_display_that_has_been_used_keeps_its_board():
    result = shell("echo wait 1ms | vtft run - && vtft run /dev/null --board lph88", status=1)
    assert "differs" in result.stderr


def test_a_recording_decodes_no_field_by_another_board_s_layout():
    write("entry.vtft", "board hd66774 bus=80-8 clock=wall\nreg 0x03 0x0030\nbus 0 0 7\n")
    vtft("exec", "--record", "all.vtft", "--", "vtft", "run", "entry.vtft")
    assert "reg 0x03 0x0030\n" in Path("all.vtft").read_text()
    assert json.loads(vtft("run", "all.vtft", "--json").stdout)["board"] == "hd66774"
