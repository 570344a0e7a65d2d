"""systemd as PID 1, in a root, a cgroup and namespaces that go with the test."""
import os
import re
import signal
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from harness import run, wait_until

SCRIPT = Path(__file__).with_name("machine.bash")
NAMESPACES = ["--mount", "--pid", "--net", "--ipc", "--uts", "--cgroup"]


@contextmanager
def own_cgroup():
    """Below this process's own, so that whatever limits that has still hold."""
    mount = re.search(r"^\S+ (\S+) cgroup2 ", Path("/proc/mounts").read_text(), re.MULTILINE)
    own = re.search(r"^0::(.*)", Path("/proc/self/cgroup").read_text(), re.MULTILINE)
    if not mount or not own:
        pytest.skip("this machine has no cgroup2 hierarchy")
    try:
        cgroup = Path(tempfile.mkdtemp(prefix="vtft-test-", dir=mount[1] + own[1]))
    except OSError as error:
        pytest.skip(f"cannot make a cgroup: {error.strerror}")
    try:
        yield cgroup
    finally:
        remove_cgroups(cgroup)
        cgroup.rmdir()


def remove_cgroups(parent):
    wait_until(lambda: "populated 0" in (parent / "cgroup.events").read_text())
    for folder, children, _ in os.walk(parent, topdown=False):
        for child in children:
            Path(folder, child).rmdir()


class Machine:
    def __init__(self, folder, stack):
        self.folder, self.cgroup = folder, stack.enter_context(own_cgroup())
        self.holder = stack.enter_context(subprocess.Popen(
            ["unshare", "--mount", SCRIPT, "make-root", folder], text=True, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT))
        if (said := self.holder.stdout.readline()) != "made\n":
            pytest.skip(f"cannot make a throw-away root: {said}")
        self.root = Path(f"/proc/{self.holder.pid}/root{folder}")
        self.boot()
        stack.callback(self.cut_power)

    def boot(self):
        self.launcher = subprocess.Popen(
            ["nsenter", f"--target={self.holder.pid}", "--mount", "unshare", *NAMESPACES,
             "--kill-child", SCRIPT, "boot", self.folder], stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=lambda: (self.cgroup / "cgroup.procs").write_text("0"))
        try:
            self.init = wait_until(self.find_init)
            wait_until(lambda: self.sh("systemctl is-system-running", status=None).stdout.strip()
                       in ("running", "degraded"))
        except BaseException:
            self.cut_power()
            raise

    def find_init(self):
        """systemd moves itself there only once it is in the new root."""
        assert self.launcher.poll() is None, "the boot failed"
        processes = self.cgroup / "init.scope/cgroup.procs"
        return next((pid for pid in (processes.read_text().split() if processes.exists() else [])
                     if int(pid) != self.launcher.pid), None)

    def cut_power(self):
        self.launcher.send_signal(signal.SIGKILL)
        self.launcher.wait()
        remove_cgroups(self.cgroup)

    def sh(self, command, **options):
        return run("nsenter", f"--target={self.init}", *NAMESPACES, "env", "-i",
                   "PATH=/usr/sbin:/usr/bin", "sh", "-ec", command, **options)

    def wait_for_log(self, phrase, count=1):
        wait_until(lambda: self.sh("journalctl -o cat").stdout.count(phrase) >= count)


@contextmanager
def running_machine(folder):
    if os.geteuid() != 0:
        pytest.skip("systemd as PID 1 needs root")
    if (probe := run("unshare", *NAMESPACES, "--fork", "true", status=None)).returncode:
        pytest.skip(f"namespaces are not allowed here: {probe.stderr}")
    with ExitStack() as stack:
        yield Machine(folder, stack)
