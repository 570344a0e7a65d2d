"""vtft import, on the archives that analysers' programs save."""
import io
import struct
import subprocess
import zipfile

import pytest

from capture_tools import SPI, TRAFFIC, convert, packed, sampled, spi_rows, vcd
from firmware_tools import transactions
from harness import BIN, SANITIZED, run, vtft

ROWS = spi_rows([*TRAFFIC[:2], 3_000_000, *TRAFFIC[2:]])
SAMPLES = sampled(ROWS, 250)


def archive(members, compression=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", compression) as file:
        for name, data in members.items():
            file.writestr(name, data)
    return out.getvalue()


def sigrok(bits=(0, 1, 2), unit=1, chunk=None, rate="samplerate=4 MHz"):
    probes = "".join(f"probe{bit + 1}={name}\n" for bit, name in zip(bits, ("CS", "SCK", "MOSI")))
    data = b"".join(packed(levels, bits).to_bytes(unit, "little") for levels in SAMPLES)
    chunks = {"logic-1": data} if not chunk else {
        f"logic-1-{start // chunk + 1}": data[start:start + chunk]
        for start in reversed(range(0, len(data), chunk))}
    return {"version": "2", **chunks,
            "metadata": f"[device 1]\ncapturefile=logic-1\n{rate}\n{probes}unitsize={unit}\n"}


def dsview(folders=(0, 1, 2), numbers=None, block=4096):
    members = {"header": "[version]\nversion = 3\n[header]\nsamplerate = 4 MHz\n"
                         f"total samples = {len(SAMPLES)}\n"}
    for probe, (folder, name) in enumerate(zip(folders, ("CS", "SCK", "MOSI"))):
        members["header"] += f"probe{(numbers or folders)[probe]} = {name}\n"
        plane = [levels[probe] for levels in SAMPLES]
        data = bytes(packed(plane[start:start + 8]) for start in range(0, len(plane), 8))
        for start in range(0, len(data), block):
            members[f"L-{folder}/{start // block}"] = data[start:start + block]
    return members


@pytest.mark.parametrize("members", [
    sigrok(), sigrok(chunk=1000), sigrok((4, 5, 7)), sigrok((3, 17, 39), unit=5, chunk=4001),
    dsview(), dsview(block=100), dsview((2, 9, 15)), dsview((2, 9, 15), numbers=(0, 1, 2)),
], ids=range(8))
def test_a_session_gives_the_script_that_its_changes_give(members):
    # The last sample lasts for a period too.
    assert convert(archive(members)) == convert(vcd([*ROWS, (ROWS[-1][0] + 250, *ROWS[-1][1:])]))


def test_a_session_that_sigrok_saved(tmp_path):
    (tmp_path / "in.vcd").write_text(vcd([*ROWS, (ROWS[-1][0] + 1000, 1, 0, 1)]))
    run("sigrok-cli", "-I", "vcd:downsample=100", "-i", "in.vcd", "-o", "bench.sr", cwd=tmp_path)
    script = vtft("import", tmp_path / "bench.sr").stdout
    assert transactions(script) == TRAFFIC
    assert "wait 3.049ms" in script


def test_a_session_without_a_rate_takes_the_users():
    capture = archive(sigrok(rate=""))
    assert "--sample-rate" in convert(capture, status=2)[1]
    assert convert(capture, [*SPI, "--sample-rate", "4MHz"]) == convert(archive(sigrok()))


def without(members, name):
    return {key: value for key, value in members.items() if key != name}


def claiming(size, members):
    """An archive whose directory gives that size for each member."""
    data = bytearray(archive(members))
    at = 0
    while (at := data.find(b"PK\1\2", at + 1)) > 0:
        struct.pack_into("<I", data, at + 24, size)
    return bytes(data)


BAD = {
    "Export Raw Data": archive({"meta.json": "{}", "digital-0.bin": "<SALEAE>"}),
    "no session of sigrok or DSView": archive({"xl/workbook.xml": ""}),
    "cut off or damaged": archive(sigrok())[:-30],
    "cannot read logic-1-2": archive(without(sigrok(chunk=1000), "logic-1-2")),
    "cannot read L-1/1": archive(without(dsview(block=100), "L-1/1")),
    "differ in length": archive({**dsview(), "L-2/0": b"\0"}),
    "damaged: CRC": archive(sigrok(), zipfile.ZIP_STORED).replace(b"\1\1\1\1", b"\1\1\1\x81", 1),
    "no logic channels": archive({"metadata": "[device 1]\nsamplerate=1 MHz\nanalog1=A0\n"}),
    "1 to 128 bytes, not 129": archive(sigrok(unit=129)),
    "at most 256 KiB": archive({"metadata": "#" * (256 * 1024 + 1)}),
    "at most 16 GiB": claiming(0xF000_0000, sigrok(chunk=1000)),
    "larger than it says": claiming(200, sigrok()),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_archive(message):
    script, messages = convert(BAD[message], status=2)
    assert message in messages
    assert script == ""


@pytest.mark.skipif(SANITIZED, reason="the sanitizer needs an unlimited address space")
def test_a_session_far_larger_than_memory(tmp_path):
    members = sigrok()
    members["logic-1"] = b"\1" * 100_000_000 + members["logic-1"]
    (tmp_path / "long.sr").write_bytes(archive(members))
    result = subprocess.run(["prlimit", f"--as={32 << 20}", BIN / "vtft", "import", "long.sr"],
                            cwd=tmp_path, capture_output=True, text=True)
    assert transactions(result.stdout) == TRAFFIC
    assert "until 25000.001 ms" in result.stdout


def test_libzip_is_not_loaded_at_start_up():
    assert "libzip" not in run("ldd", BIN / "vtft").stdout
