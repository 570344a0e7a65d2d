"""The DCS boards through the real programs: real drivers, and the mistakes that people make."""
import json
import re

import pytest
from PIL import Image

from harness import ROOT, vtft

SCRIPTS = ROOT / "client/examples/scripts"
CARD = SCRIPTS / "card-128x160.png"

# Traffic recorded from public drivers is not ours to ship; it is played when it lies beside us.
DRIVERS = ROOT.parent / "shared/firmware/dcs"


def run(script, *flags, status=0):
    return json.loads(vtft("run", script, "--json", *flags, status=status).stdout)


def finding_ids(result):
    return {finding["id"] for finding in result["findings"]}


@pytest.mark.parametrize("name", sorted(path.name for path in DRIVERS.glob("*.vtft")))
def test_a_real_driver_draws_its_ramp_exactly(name):
    result = run(DRIVERS / name)
    assert [check["passed"] for check in result["checks"]] == [True]
    # That one fills the screen before it has set the pixel format.
    assert finding_ids(result) == ({"pixel-count"} if "tftespi-st7789" in name else set())


def swapped_bytes():
    with Image.open(CARD) as card:
        words = [r >> 3 << 11 | g >> 2 << 5 | b >> 3 for r, g, b in card.convert("RGB").getdata()]
    lines = (b"".join(word.to_bytes(2, "little") for word in words[at:at + 128]).hex(" ")
             for at in range(0, len(words), 128))
    return "\n".join(f"bytes {line}" for line in lines)


# What to change in the ST7735S's example, the finding with its cure, and the golden's cause.
MISTAKES = {
    "no SLPOUT": ("cmd 11", "", None, "11h SLPOUT was never sent", "blank"),
    "no DISPON": ("cmd 29", "", None, "29h DISPON was never sent", "blank"),
    "reset held": ("\nreset", "\npin RESET 0", None, "RESET is held low", "blank"),
    "D/C stuck": ("\ncmd ", "\nspi ", "wiring", "D/C was high for every byte", "blank"),
    "D/C early": ("cmd 11", "select 1\npin DC 0\nbits 0001\npin DC 1\nbits 0001", "wiring",
                  "wait until the byte has left", "blank"),
    "another chip's driver": ("cmd C5 17", "cmd CF 00 C1 30\ncmd C5 3E 28", "unknown-register",
                              "the board ili9341", None),
    "negative": ("cmd 29", "cmd 29\ncmd 21", "inversion-mismatch", "send 20h INVOFF", "negative"),
    "red for blue": ("cmd 36 08", "cmd 36 00", "color-order", "send 08h", "red-blue-swapped"),
    "mirror writing": ("cmd 36 08", "cmd 36 48", "mirrored", "08h (MX changed)", "mirrored-h"),
    "no offset": ("00 02 00 81", "00 00 00 7F", "offset-mismatch", "add 2 to columns and 1 to rows",
                  "shifted"),
    "low byte first": ("image card-128x160.png", None, None, "", "bytes-swapped"),
    "end as size": ("00 02 00 81", "00 02 00 82", "pixel-count", "send 129 and 160", None),
}


@pytest.mark.parametrize("right, wrong, finding, says, cause", MISTAKES.values(), ids=MISTAKES)
def test_a_common_mistake_is_named(tmp_path, right, wrong, finding, says, cause):
    text = re.sub("^expect rail.*", "", (SCRIPTS / "st7735.vtft").read_text(), flags=re.MULTILINE)
    assert right in text
    script = tmp_path / "mistake.vtft"
    script.write_text(text.replace(right, swapped_bytes() if wrong is None else wrong))
    (tmp_path / CARD.name).write_bytes(CARD.read_bytes())

    result = run(script, "--strict", status=1)
    said = [each["message"] for each in result["findings"] if each["id"] == finding]
    assert says in " ".join(said if finding else result["blank_reasons"])
    assert cause is None or result["checks"][-1]["causes"] == [cause]


@pytest.mark.parametrize("source, page", [("dcs_model", "dcs"), ("ili9341", "ili9341"),
                                          ("st7789v", "st7789v"), ("st7735s", "st7735s")])
def test_every_command_is_in_the_docs(source, page):
    code = (ROOT / f"lib/emulation/chips/{source}.c").read_text()
    text = "".join((ROOT / f"docs/chips/{name}.md").read_text() for name in {"dcs", page})
    commands = re.findall(r'\{0x(\w\w), "(\w+)"', code)
    assert len(commands) > 20
    assert [name for number, name in commands if number not in text or name not in text] == []
