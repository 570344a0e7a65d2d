"""vtft import, on files that other tools wrote: simavr, sigrok-cli and Icarus Verilog."""
import re

import pytest

from firmware_tools import (BIT_BANGED, HAL_PINS, HERE, SWATCH, avr_command, compile_avr,
                            finding_ids, judge, pixels, transactions)
from harness import TEST_BIN, play, run, vtft

SPI = "--cs CS --clock SCK --mosi MOSI --reset RESET".split()
# One cycle of the CPU is then one sample, and a hundred of simavr's 10 ns ticks.
CLOCK_HZ = 1_000_000
SIGROK = ["sigrok-cli", "-I", "vcd:downsample=100", "-i"]


def record(folder, *defines):
    """Returns the firmware, and simavr's VCD of it."""
    elf = compile_avr(folder / "swatch.elf", *defines, *SWATCH, HAL_PINS, f_cpu=CLOCK_HZ)
    run(TEST_BIN / "record_vcd", elf, CLOCK_HZ, folder / "simavr.vcd")
    return elf, folder / "simavr.vcd"


def scalars_only(vcd):
    """sigrok 0.5 stops reading at the first vector, and leaves out the last moment."""
    lines = vcd.read_text().splitlines(keepends=True)
    last = max(int(line[1:]) for line in lines if line[0] == "#")
    lines.append(f"#{last + 1000}\n")
    vcd.write_text("".join(line for line in lines if line[0] != "b" and "PORTD" not in line))
    return vcd


def swatch_of(script, png):
    """Plays the script, and returns the 8x5 pixels at the top left as RGB565."""
    report = play(script, "--png", png)
    (width, _), rgb = pixels(png)
    corner = (rgb[3 * (y * width + x):][:3] for y in range(5) for x in range(8))
    return report, [red >> 3 << 11 | green >> 2 << 5 | blue >> 3 for red, green, blue in corner]


SWATCH_PIXELS = [i * 0x0663 for i in range(40)]


@pytest.mark.parametrize("mode", [0, 3])
def test_the_bytes_are_those_that_sigrok_decodes(mode, tmp_path):
    vcd = scalars_only(record(tmp_path, f"-DSPI_MODE={mode}")[1])
    run(*SIGROK, vcd, "-O", "vcd", "-o", tmp_path / "sigrok.vcd")
    decoder = f"spi:cs=CS:clk=SCK:mosi=MOSI:cpol={mode >> 1}:cpha={mode & 1}"
    decoded = run(*SIGROK, vcd, "-P", decoder, "-A", "spi=mosi-transfer").stdout
    expected = [bytes.fromhex(line) for line in re.findall(r"spi-1: (\w.*)", decoded)]

    assert len(expected) > 30
    for capture in (vcd, tmp_path / "sigrok.vcd"):
        assert transactions(vtft("import", capture, *SPI).stdout) == expected


def test_a_capture_plays_as_the_firmware_runs(tmp_path):
    elf, vcd = record(tmp_path, "-DSPI_MODE=3")
    direct = judge(avr_command(elf, BIT_BANGED, clock=CLOCK_HZ))
    result = vtft("import", vcd, *SPI)
    report, swatch = swatch_of(result.stdout, tmp_path / "screen.png")

    assert result.stderr == ""
    assert swatch == SWATCH_PIXELS
    assert finding_ids(report) == ["uninitialized-ram"]
    assert report["registers"] == direct["registers"]
    assert report["time_ns"] == pytest.approx(direct["time_ns"], abs=200_000)


@pytest.mark.parametrize("through_session_file", [False, True])
@pytest.mark.parametrize("form", ["csv", "csv:time=true", "csv:time=true:label=channel:value=;"])
def test_sigroks_csv_gives_the_script_that_its_vcd_gives(form, through_session_file, tmp_path):
    source = [*SIGROK, scalars_only(record(tmp_path, "-DSPI_MODE=0")[1])]
    if through_session_file:
        run(*source, "-o", tmp_path / "session.sr")
        source = ["sigrok-cli", "-i", tmp_path / "session.sr"]
    from_vcd, from_csv = (vtft("import", "-", *SPI, stdin=run(*source, "-O", output).stdout).stdout
                          for output in ("vcd", form))
    # The two put the capture's end one sample apart.
    assert from_csv.splitlines()[:-1] == from_vcd.splitlines()[:-1]
    assert len(transactions(from_csv)) > 30


def test_simavrs_parallel_bus(tmp_path):
    script = vtft("import", record(tmp_path)[1], "--cs", "CS", "--wr", "SCK", "--rs", "MOSI",
                  "--rd", "RD", "--data", "PORTD").stdout
    report, swatch = swatch_of(script, tmp_path / "screen.png")
    assert swatch == SWATCH_PIXELS
    assert finding_ids(report) == ["uninitialized-ram"]


@pytest.mark.parametrize("style, width", [(80, 8), (80, 16), (80, 18), (68, 9), (68, 16)])
def test_icarus_verilogs_parallel_bus(style, width, tmp_path):
    run("iverilog", f"-Pbench.WIDTH={width}", f"-Pbench.STYLE={style}", "-o", "bench",
        HERE / "bench.v", cwd=tmp_path)
    run("vvp", "bench", cwd=tmp_path)
    strobes = "--wr wr_n --rd rd_n" if style == 80 else "--enable e --rw rw"
    script = vtft("import", tmp_path / "bench.vcd", "--cs", "cs_n", "--reset", "reset_n",
                  "--rs", "rs", "--data", "db", *strobes.split()).stdout
    report = play(script, "--png", tmp_path / "ram.png", "--view", "ram")

    assert f"board hd66773r bus={style}-{width}\n" in script
    assert "# R0Eh = 2E14h" in script
    assert report["registers"]["0x0E"] == 0x2E14
    assert pixels(tmp_path / "ram.png")[1][:6] == bytes([255, 0, 0, 0, 255, 255])
    assert report["reads"] == {8: [0x07, 0x73], 9: [0x0E, 0xE6], 16: [0x0773], 18: [0x1CE6]}[width]
    [finding] = report["findings"]
    assert finding["id"] == "wait-too-short"
    assert finding["time_ns"] == pytest.approx(36e6, abs=1e5)
