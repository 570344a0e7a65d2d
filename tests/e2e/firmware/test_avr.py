"""vtft-avr, with firmware from avr-gcc."""
import json
import re

import pytest

from firmware_tools import (BIT_BANGED, CS_ONLY, DEMO, EXAMPLE_ELF, HAL_AVR, HAL_PINS, PARALLEL,
                            SPI_UNIT, SUNSET, SWATCH, avr_command, compile_avr, finding_ids, judge,
                            pixels)
from harness import BIN, ROOT, run


# ---- The same driver gives the same picture ----

@pytest.mark.parametrize("suffix", [".elf", ".hex"])
def test_the_example_draws_what_its_host_build_draws(suffix, tmp_path):
    command = avr_command(EXAMPLE_ELF.with_suffix(suffix), [*SPI_UNIT, "--strict"], time="1s")
    report = judge(command, "--png", tmp_path / "screen.png")
    assert (report["findings"], report["stderr"]) == ([], "")
    assert pixels(tmp_path / "screen.png") == pixels(DEMO)


@pytest.mark.parametrize("defines, wiring, bus", [(["-DSPI_MODE=0"], BIT_BANGED, "spi"),
                                                  (["-DSPI_MODE=3"], BIT_BANGED, "spi"),
                                                  ([], PARALLEL, "80-8")])
def test_plain_pins_draw_it_too(defines, wiring, bus, tmp_path):
    elf = compile_avr(tmp_path / "a.elf", *defines, *SUNSET, HAL_PINS)
    report = judge(avr_command(elf, [*wiring, "--strict"]), "--png", tmp_path / "screen.png",
                   board=f"hd66773r bus={bus}")
    assert report["findings"] == []
    assert pixels(tmp_path / "screen.png") == pixels(DEMO)


@pytest.mark.parametrize("mcu, outputs", [("atmega8", 0x2C), ("atmega32", 0xB0),
                                          ("atmega1284p", 0xB0), ("atmega128", 0x07),
                                          ("atmega2560", 0x07), ("atmega32u4", 0x07)])
def test_each_family_has_its_spi_pins(mcu, outputs, build):
    elf = build(f"start({outputs}, 0); send(0x70, 0x06); send(0x72, 0x1234);", mcu=mcu)
    assert judge(avr_command(elf, CS_ONLY, mcu=mcu))["registers"]["0x06"] == 0x1234


def test_every_part_that_is_offered_runs(alone, tmp_path):
    spin = tmp_path / "spin.hex"
    spin.write_text(":02000000FFCF30\n:00000001FF\n")
    parts = alone(spin, mcu="z80", status=2).stderr.partition("takes:")[2].split()
    assert len(parts) > 30
    for part in parts:
        assert alone(spin, "--cs PB0 --sck PB1 --mosi PB2".split(), mcu=part).stdout == ""


# ---- Time ----

def test_a_wrong_f_cpu_cuts_the_waits_short(tmp_path):
    elf = compile_avr(tmp_path / "a.elf", *SWATCH, HAL_AVR, f_cpu=8_000_000)
    assert finding_ids(judge(avr_command(elf, clock="8MHz"))) == []
    assert finding_ids(judge(avr_command(elf, clock="16MHz"))) == ["wait-too-short"]


@pytest.mark.parametrize("control, double, divider", [(0, 1, 2), (1, 0, 16), (3, 0, 128)])
def test_an_spi_byte_takes_eight_of_its_clocks(control, double, divider, build):
    elf = build(f"START({control}); SPSR = {double}; for (int i = 0; i < 1000; i++) spi(0);")
    cycles = judge(avr_command(elf, CS_ONLY, clock="1MHz"))["time_ns"] / 1000
    assert 8 * divider <= cycles / 1000 <= 8 * divider + 16


def test_bytes_that_are_timed_and_not_polled_arrive(build):
    elf = build("""START(0); SPSR = 1; send(0x70, 0x06);
        #define BLIND(byte) SPDR = byte; __builtin_avr_delay_cycles(17);
        set(CS, 0); BLIND(0x72) BLIND(0xBE) BLIND(0xEF) set(CS, 1);""")
    assert judge(avr_command(elf, [*CS_ONLY, "--strict"]))["registers"]["0x06"] == 0xBEEF


@pytest.mark.parametrize("ending", ["for (;;);", "sei(); for (;;) sleep_mode();"])
def test_an_idle_cpu_lets_all_the_time_pass(ending, build):
    elf = build(f"START(0); send(0x70, 0); {ending}")
    assert judge(avr_command(elf, CS_ONLY, time="100h"))["time_ns"] == 360_000 * 10**9


@pytest.mark.parametrize("ending", ["return 0;", "cli(); sleep_mode();"])
def test_it_stops_when_the_firmware_halts(ending, build):
    elf = build(f"_delay_ms(30); {ending}")
    assert judge(avr_command(elf, time="1h"))["time_ns"] == pytest.approx(30e6, abs=1e5)


def test_a_timer_wakes_a_sleeping_cpu_on_time(build):
    elf = build("TCCR1B = _BV(CS12); TIMSK1 = _BV(TOIE1); sei(); sleep_mode(); sleep_mode();",
                before="EMPTY_INTERRUPT(TIMER1_OVF_vect)")
    overflow_ns = 65536 * 256 / 16e6 * 1e9
    assert judge(avr_command(elf))["time_ns"] == pytest.approx(2 * overflow_ns, abs=1e5)


def test_a_second_run_carries_on_from_the_displays_time(daemon, tmp_path):
    elf = compile_avr(tmp_path / "a.elf", *SWATCH, HAL_AVR)
    daemon.vtft("create", "bench", "--board", "hd66773r bus=spi")
    times = []
    for _ in range(2):
        run(*avr_command(elf), "--connect", daemon.address, "--display", "bench")
        times.append(json.loads(daemon.vtft("status", "--display", "bench", "--json").stdout))
    assert times[1]["time_ns"] == 2 * times[0]["time_ns"]
    assert "wait-too-short" not in finding_ids(times[1])


@pytest.mark.parametrize("extra_us", [0, 9])
def test_the_end_of_the_time_does_not_cut_a_word(extra_us, build):
    elf = build("START(1); send(0x70, 0x22); set(CS, 0); spi(0x72); for (;;) spi(0);")
    (finding,) = judge(avr_command(elf, CS_ONLY, time=f"{20000 + extra_us}us"))["findings"]
    assert "--time cut a drawing short" in finding["message"]


def test_a_short_reset_pulse_is_found(build):
    elf = build("START(0); DDRC |= RESET; _delay_us(100); set(RESET, 1); _delay_ms(20);"
                "send(0x70, 0);")
    assert finding_ids(judge(avr_command(elf, [*CS_ONLY, "--reset", "PC1"]))) == ["wait-too-short"]


# ---- Reads, and the UART ----

BANG = """static uint8_t bang(uint8_t out) {
    uint8_t in = 0;
    for (uint8_t bit = 0x80; bit; bit >>= 1) { set(MOSI, out & bit); %s }
    return in;
}"""
SAMPLE = "if (PINC & MISO) in |= bit;"
READ_CODE = """set(CS, 0); {0}(0x70); {0}(0); {0}(0); set(CS, 1);
    set(CS, 0); {0}(0x73); {0}(0); uint16_t code = {0}(0) << 8; code |= {0}(0); set(CS, 1);
    print(code);"""


def test_the_spi_unit_reads_the_device_code(build, alone):
    assert alone(build("START(0);" + READ_CODE.format("spi")), CS_ONLY).stdout == "0773\n"


@pytest.mark.parametrize("clocking", [f"{SAMPLE} set(SCK, 1); set(SCK, 0);",
                                      f"set(SCK, 0); set(SCK, 1); {SAMPLE}",
                                      f"PINC |= SCK; {SAMPLE} PINC |= SCK;"])
def test_bit_banged_spi_reads_it(clocking, build, alone):
    elf = build("PORTC = CS | RESET; DDRC = 0x0F;" + READ_CODE.format("bang"), BANG % clocking)
    assert alone(elf, BIT_BANGED).stdout == "0773\n"


def test_the_parallel_bus_reads_it(build, alone):
    elf = build("""PORTC = RESET | WR | RD; DDRC = 0x1F; DDRD = 0xFF;
        for (int i = 0; i < 2; i++) { set(WR, 0); set(WR, 1); }
        DDRD = 0; set(RS, 1);
        uint16_t code = 0;
        for (int i = 0; i < 2; i++) { set(RD, 0); code = code << 8 | PIND; set(RD, 1); }
        print(code);""")
    assert alone(elf, PARALLEL).stdout == "0773\n"


def test_a_write_strobe_that_starts_low_loses_no_byte(build):
    elf = build("""PORTC = CS | RESET | RD; DDRC = 0x1F; DDRD = 0xFF; set(CS, 0);
        for (int i = 0; i < 4; i++) {
            set(RS, i > 1); PORTD = "\\0\\6\\xBE\\xEF"[i]; set(WR, 0); set(WR, 1);
        }""")
    report = judge(avr_command(elf, PARALLEL), board="hd66773r bus=80-8")
    assert report["registers"]["0x06"] == 0xBEEF


def test_a_wide_bus_on_scattered_pins(build):
    elf = build("""DDRA = DDRL = 0xFF; PORTB = 1; DDRB = 3;
        PORTA = 0x06; PORTB = 0; PORTB = 1;
        PORTA = 0x01; PORTL = 0x01; PORTB = 2; PORTB = 3;""", mcu="atmega2560")
    lines = "PORTA," + ",".join(f"PL{bit}" for bit in range(7, -1, -1))
    command = avr_command(elf, ["--wr", "PB0", "--rs", "PB1", "--data", lines], mcu="atmega2560")
    assert judge(command, board="hd66773r")["registers"]["0x06"] == 0x8001


def test_the_eeprom_is_loaded(build, alone):
    elf = build("print(eeprom_read_word(&stored));", before="uint16_t EEMEM stored = 0xC0DE;")
    assert alone(elf).stdout == "C0DE\n"


# ---- Firmware that goes wrong ----

@pytest.mark.parametrize("body, reason", [
    ("*(volatile char *)0x9000 = 1;", "wrote to address 0x9000"),
    ("return *(volatile char *)0xFFFF;", "read address 0xffff"),
    ("((void (*)(void))0x1000)();", "0x2000, where there is no code"),
    ("((void (*)(void))0xF000)();", "0x1e000, where there is no code"),
    ('asm(".word 0x0001");', "0x0001 is not an instruction"),
    ('for (;;) asm("push r0");', "stack has overflowed"),
])
def test_a_crash_is_reported_with_its_address(body, reason, build, alone):
    elf = build(body)
    main = re.search(r"(\w+) (\w+) T main", run("avr-nm", "-S", elf).stdout)
    start, size = (int(number, 16) for number in main.groups())
    message = alone(elf, status=1).stderr
    assert reason in message
    assert start <= int(re.search(r"crashed at (0x\w+) \(main\+", message)[1], 16) < start + size


def test_the_watchdog_restarts_a_spin(build, alone):
    elf = build("print(1); wdt_enable(WDTO_60MS); cli(); for (;;);")
    result = alone(elf, time="70ms")
    assert result.stdout == "0001\n0001\n"
    assert "restarted" in result.stderr


@pytest.mark.parametrize("body, warning", [
    ("START(0); set(CS, 0); SPDR = 0x70; SPDR = 0; _delay_us(9);", "SPDR was written"),
    ("START(0); set(CS, 0); SPDR = 0x70; set(CS, 1); _delay_us(9);", "middle of an SPI byte"),
    ("START(_BV(CPHA)); send(0x70, 0);", "mode 1 or 2"),
    ("start(0, 0); send(0x70, 0);", "SCK or MOSI is an input"),
    ("START(0); set(CS, 0); spi(0x70);", "PC0 stayed low"),
])
def test_mistakes_on_the_wires_are_warned_of(body, warning, build, alone):
    elf = build(body)
    assert warning in alone(elf, CS_ONLY).stderr
    alone(elf, [*CS_ONLY, "--strict"], status=1)


def test_a_display_that_was_never_selected_names_the_pins_that_toggled(alone, tmp_path):
    elf = compile_avr(tmp_path / "a.elf", *SWATCH, HAL_AVR)
    message = alone(elf, ["--cs", "PD4"]).stderr
    assert "never selected" in message
    assert "toggled: PB1 PB2\n" in message


def test_a_parallel_bus_s_strobe_and_select_are_suggested(alone, tmp_path):
    elf = compile_avr(tmp_path / "a.elf", *SWATCH, HAL_PINS)
    message = alone(elf, "--cs PB0 --wr PB1 --rs PC3 --data PORTD".split()).stderr
    assert "try --cs PC0 --reset PC1 --wr PC2." in message


# ---- Bad usage and bad files ----

@pytest.mark.parametrize("options, message", [
    ({"mcu": "atmega238p"}, "did you mean 'atmega328p'"),
    ({"mcu": "atmega8"}, "built for the atmega328p, not the atmega8"),
    ({"clock": "16"}, "is not a clock rate"),
    ({"wiring": ["--cs", "PB8"]}, "no pin 'PB8'"),
    ({"wiring": ["--cs", "PA0"]}, "on the ports B C D"),
    ({"wiring": ["--cs", "PB2", "--reset", "pb2"]}, "PB2 cannot be both --cs and --reset"),
    ({"wiring": []}, "needs --cs"),
    ({"wiring": ["--data", "PORTD", "--rs", "PC0"]}, "needs --data, --rs and --wr"),
    ({"wiring": ["--data", "PD0,PD1", "--rs", "PC0", "--wr", "PC1"]}, "lines, not 2"),
])
def test_bad_usage(options, message):
    assert message in run(*avr_command(EXAMPLE_ELF, **options), status=2).stderr


@pytest.mark.parametrize("source, change, message", [
    (BIN / "vtft-example", lambda data: data, "for another processor"),
    (DEMO, lambda data: data, "neither ELF nor Intel HEX"),
    (DEMO, lambda data: b"", "neither ELF nor Intel HEX"),
    (EXAMPLE_ELF, lambda data: data[:2000], "cut off"),
    (EXAMPLE_ELF.with_suffix(".hex"), lambda data: data[:45 * 20], "cut off"),
    (EXAMPLE_ELF.with_suffix(".hex"), lambda data: data.replace(b":10001000", b":10001100"),
     "image:2: error: this Intel HEX record has a wrong checksum"),
    (EXAMPLE_ELF.with_suffix(".hex"), lambda data: b":020000040001F9\n" + data, "does not fit"),
])
def test_a_file_that_is_no_image(source, change, message, tmp_path):
    (tmp_path / "image").write_bytes(change(source.read_bytes()))
    assert message in run(*avr_command(tmp_path / "image"), status=2).stderr


def test_a_board_with_another_bus_is_refused_with_the_remedy():
    report = judge(avr_command(EXAMPLE_ELF), board="hd66773r", status=1)
    assert "--board 'hd66773r bus=spi'" in report["stderr"]


def test_without_a_board_the_display_takes_the_wiring_s_bus(tmp_path):
    run(BIN / "vtft", "exec", "--strict", "--png", tmp_path / "screen.png", "--",
        *avr_command(EXAMPLE_ELF))
    assert pixels(tmp_path / "screen.png") == pixels(DEMO)


def test_no_daemon(socket_folder):
    result = run(*avr_command(EXAMPLE_ELF), "--connect", f"unix:{socket_folder}/none", status=3)
    assert "vtft exec" in result.stderr


@pytest.mark.parametrize("version", ["1.7", "v1.8"])
def test_the_build_refuses_a_simavr_that_lets_crashes_pass(version, tmp_path):
    (tmp_path / "simavr.pc").write_text(f"Name: simavr\nDescription: AVR\nVersion: {version}\n")
    result = run("cmake", "-S", ROOT, "-B", tmp_path / "build", "-GNinja", "-DVTFT_TESTS=OFF",
                 env={"PKG_CONFIG_PATH": str(tmp_path)})
    assert f"needs simavr 1.6, not {version}" in result.stderr
    assert "bin/vtft-avr" not in (tmp_path / "build/build.ninja").read_text()
