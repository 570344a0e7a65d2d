"""vtft import has no daemon to ask, so it keeps the commands' names too. The two must agree."""
import re

import pytest

from harness import vtft
from peer import attach


@pytest.mark.parametrize("board", ["ili9341", "st7789", "st7735"])
def test_import_knows_the_commands_as_the_board_does(daemon, board):
    commands = attach(daemon, board=board).attached.board.commands
    table = "Time [s],Packet ID,MOSI\n" + "".join(
        f"{code},{code},0x{word:03X}\n" for code in range(256) for word in (code, 0x100, 0x100))
    script = vtft("import", "-", "--board", f"{board} bus=spi-9", stdin=table).stdout
    named = re.findall(r"(?m)^(cmd|query) (\w\w).*# (\w+)$", script)
    assert {int(code, 16): (name, verb == "query") for verb, code, name in named} == \
        {each.code: (each.name, each.reads) for each in commands if each.name != "UNDOCUMENTED"}
