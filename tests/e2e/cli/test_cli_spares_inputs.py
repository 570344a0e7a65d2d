"""A result is never written over something that the command was given to read."""
from pathlib import Path

import pytest

from cli_tools import write
from harness import vtft

CHANNELS = ["--cs", "CS", "--clock", "SCK", "--mosi", "MOSI"]


@pytest.mark.parametrize("command", [
    ["run", "check.vtft", "--png", "golden.png"],
    ["run", "wait.vtft", "--expect", "golden.png", "--png", "./golden.png"],
    ["exec", "--expect", "golden.png", "--png", "golden.png", "--", "true"],
    ["run", "wait.vtft", "--record", "wait.vtft"],
    ["run", "wait.vtft", "--junit", "wait.vtft"],
    ["import", "capture.csv", *CHANNELS, "-o", "capture.csv"],
], ids=" ".join)
def test_the_input_is_left_as_it_was(command):
    write("wait.vtft", "wait 1ms\n")
    write("check.vtft", "expect screen golden.png\n")
    write("capture.csv", "Time [s],CS,SCK,MOSI\n0,1,0,0\n")
    vtft("run", "wait.vtft", "--view", "ram", "--png", "golden.png")
    before = {path: path.read_bytes() for path in Path().iterdir()}

    assert "it is also an input" in vtft(*command, status=2).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
