"""What only a mount can bring about: a disk that is really full, and a cgroup's limit."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import BIN, POWER_UP, run, vtft, wait_until
from peer import RED, attach, colour, create

UNSHARE = ["unshare", "--map-root-user", "--mount"]


@pytest.fixture(autouse=True)
def namespaces(tmp_path):
    if (probe := run(*UNSHARE, "mount", "-t", "tmpfs", "probe", tmp_path, status=None)).returncode:
        pytest.skip(f"namespaces are not allowed here: {probe.stderr}")


@pytest.fixture
def disk(tmp_path):
    """256 KiB, mounted in another process's namespace and reached through that process's root."""
    (tmp_path / "disk").mkdir()
    with subprocess.Popen(
            [*UNSHARE, "sh", "-c", "mount -t tmpfs -o size=256k disk disk && echo && read _"],
            cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline()
        yield Path(f"/proc/{holder.pid}/root{tmp_path}/disk")


def fill(disk, spare=0):
    space = os.statvfs(disk)
    (disk / "ballast").write_bytes(bytes(space.f_bavail * space.f_frsize - spare))


def test_the_earlier_state_stays_whole_and_the_new_follows_when_there_is_room(start_daemon, disk):
    daemon = start_daemon("--state-dir", disk)
    peer = create(daemon, "a")
    wait_until(lambda: peer.counters()["state_writes_total"])
    earlier = (disk / "a.state").read_bytes()
    fill(disk, spare=8192)
    peer.paint(RED)
    wait_until(lambda: peer.counters()["state_write_failures_total"])
    assert "a.state: No space left on device" in daemon.log()
    assert (disk / "a.state").read_bytes() == earlier

    (disk / "ballast").unlink()
    wait_until(lambda: peer.counters()["unsaved_displays"] == 0)
    daemon.stop()
    assert colour(attach(start_daemon("--state-dir", disk), "a").screenshot()) == RED


@pytest.mark.parametrize("flag", ["--record", "--png", "--report", "--junit"])
def test_an_output_that_cannot_begin_leaves_no_empty_file_and_spares_an_old_one(disk, flag):
    (disk / "old").write_text("mine")
    fill(disk)
    for name in "old", "new":
        # From inside, since resolving the path would lead out of the namespace.
        error = run("nsenter", f"--target={disk.parts[2]}", "--user", "--mount",
                    "--preserve-credentials", BIN / "vtft", "run", POWER_UP, flag,
                    Path("/", *disk.parts[4:], name), status=2).stderr
        assert f"{name}: No space left on device" in error
    assert sorted(os.listdir(disk)) == ["ballast", "old"] and (disk / "old").read_text() == "mine"


def test_a_recording_that_fills_the_disk_says_so_and_cannot_pass_for_whole(disk, tmp_path):
    fill(disk, spare=8192)
    script = "".join(f"reg 0x21 {number}\n" for number in range(5000))
    error = vtft("run", POWER_UP, "-", "--record", disk / "cut", "--png", tmp_path / "screen.png",
                 stdin=script, status=2).stderr
    assert "cut: No space left on device" in error
    assert (disk / "cut").stat().st_size == 8192
    vtft("run", disk / "cut", status=2)


@pytest.mark.parametrize("cgroups, limits", [
    ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": 64 << 20, "memory.max": 99 << 20}),
    ("0::/", {"memory.max": 64 << 20}),
    ("5:cpu:/x\n4:memory:/a\n0::/x", {"memory/a/memory.limit_in_bytes": 64 << 20}),
], ids=["a slice", "a container", "version 1"])
def test_the_default_memory_is_half_of_the_cgroups(start_daemon, tmp_path, cgroups, limits):
    """The daemon is shown files that stand in for the kernel's, so no real cgroup changes."""
    for name, limit in limits.items():
        (tmp_path / "fs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "fs" / name).write_text(f"{limit}\n")
    (tmp_path / "cgroup").write_text(cgroups + "\n")
    launcher = tmp_path / "launch"
    launcher.write_text(f"""#!/bin/sh
        exec {' '.join(UNSHARE)} sh -ec 'mount --rbind fs /sys/fs/cgroup
            mount --bind cgroup /proc/$$/cgroup; exec "$0" "$@"' "{BIN}/vtftd" "$@" """)
    launcher.chmod(0o700)
    log = start_daemon(program=launcher, cwd=tmp_path).log()
    assert int(re.search(r"--max-memory is (\d+)", log)[1]) == 32 << 20
