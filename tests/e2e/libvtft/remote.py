"""Drives libvtft-remote, which makes one libvtft call for each line."""
import os
import subprocess

from harness import TEST_BIN

(OK, INVALID, UNREACHABLE, CLOSED, TIMEOUT, PROTOCOL, DENIED, NOT_FOUND, CONFLICT, LIMIT,
 NO_MEMORY) = range(11)
FRAME, RAILS, FINDING, TRAFFIC, GONE = 1, 2, 4, 8, 16


class Remote:
    def __init__(self, prefix=(), pass_fds=(), **env):
        self.process = subprocess.Popen(
            [*map(str, prefix), TEST_BIN / "libvtft-remote"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, pass_fds=pass_fds,
            env={**os.environ, **{name: str(value) for name, value in env.items()}})

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        """Fails the test if the program met a signal, or a sanitizer had anything to say."""
        if failure:
            self.process.terminate()
        self.process.communicate()
        assert failure or self.process.returncode == 0

    def attempt(self, call):
        print(call, file=self.process.stdin, flush=True)
        status, text = self.process.stdout.readline().rstrip("\n").split(" ", 1)
        return int(status), text

    def do(self, *calls):
        """Returns the results of the last."""
        for call in calls:
            status, text = self.attempt(call)
            assert status == OK, f"{call}: {text}"
        return text

    def fails(self, call, status, words=""):
        actual, text = self.attempt(call)
        assert (actual, words in text) == (status, True), f"{call}: {actual} {text}"

    def events(self):
        """Those at hand, as (type, time_ns, missed, size)."""
        return [tuple(map(int, text.split())) for text in iter(lambda: self.do("event 0"), "")]
