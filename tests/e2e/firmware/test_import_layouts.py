"""vtft import, on the layouts of CSV and VCD that other programs write."""
import pytest

from capture_tools import (SPI, TRAFFIC, convert, packed, parallel_csv, saleae, sampled, spi_rows,
                           traffic_of, vcd)
from firmware_tools import transactions

ROWS = spi_rows([*TRAFFIC[:2], 1_000_000, *TRAFFIC[2:]])
SAMPLES = sampled(ROWS, 250)
BITS = (7, 9, 3)


def table(header, form):
    """A row for each sample, from its number, its seconds, and its levels alone and packed."""
    return header + "\n" + "".join(
        form.format(n=n, s=n * 250e-9, ms=n * 250e-6, levels=",".join(map(str, levels)),
                    all=packed(levels, BITS), low=packed(levels, BITS) & 255,
                    high=packed(levels, BITS) >> 8) + "\n" for n, levels in enumerate(SAMPLES))


WAVEFORMS = ("#Digilent WaveForms Logic Analyzer Raw Data\n#Device Name: Discovery2\n"
             "#Sample rate: 4e+06Hz\n#Samples: 8192\n\n")
NAMED = {
    "period in a comment": table("# Sample period: 250 ns\nCS,SCK,MOSI", "{levels}"),
    "period in a row": table("Model,X1\nSample Interval,2.5e-07\nCS,SCK,MOSI", "{levels}"),
    "period with a comma": table("Sample period [us];0,25\nCS,SCK,MOSI", "{levels}"),
    "rate in samples": table("Sampling Rate,4.0MSa/s,,\nCS,SCK,MOSI", "{levels}"),
    "period and unit in fields": table("Sample Period,250,ns\nCS,SCK,MOSI", "{levels}"),
    "rate and unit in fields": table("SampleRate,4,MHz\nCS,SCK,MOSI", "{levels}"),
    "rate and another field": table("Sample rate,4000000,Model,X1\nCS,SCK,MOSI", "{levels}"),
    "units spelt longer": table("Time,CS,SCK,MOSI\nmsec,bin,bin,bin", "{ms:.5f},{levels}"),
    "units": table("Time,CS,SCK,MOSI\n(ms),(V),(V),(V)", "{ms:.5f},{levels}"),
    "units for X": table("X,CS,SCK,MOSI,\nSecond,Volt,Volt,Volt,", "{s:e},{levels},"),
    "radixes": table("; Sample rate: 4 MHz\nSample in Buffer,TRIGGER,top/CS,top/SCK[0:0],top/MOSI\n"
                     "Radix - UNSIGNED,UNSIGNED,HEX,BINARY,HEX", "{n},0,{levels}"),
}
PACKED = {
    "DS1000Z": table("X,CH1,D7-D0,D15-D8,Start,Increment,\nSequence,Volt,,,-1e-04,2.5e-07",
                     "{n},3.28e+00,0x{low:02X},0x{high:02X},"),
    "DS1000Z and text": table("X,D7-D0,D15-D8,Start,Increment,,Remarks\nSequence,,,0,2.5e-07,,ok",
                              "{n},0x{low:02X},0x{high:02X},,,,ok"),
    "MSO5000": table("Time(s),D7-D0,D15-D8,t0 = 0s, tInc = 2.5e-07,", "{s:E},{low:E},{high:E},,"),
    "MSO5000 without times": table("D7-D0,D15-D8,t0 = 0s, tInc = 2.5e-07,", "{low:E},{high:E},,"),
    "WaveForms": table(WAVEFORMS + "Time (s),Data", "{s:g},{all}"),
    "WaveForms without times": table(WAVEFORMS + "Data", "{all}"),
    "WaveForms in hex": table(WAVEFORMS + "Time (s)\tData", "{s:g}\th{all:04X}"),
    "binary that is not marked": table("Time (s),Data", "{s:g},{all:016b}"),
    "Logic 1 in hex": table("Time[s], Data[Hex]", "{s:.9f}, {all:X}"),
    "Logic 1 in decimal": table("Time[s], Data[Dec]", "{s:.9f}, {all}"),
    "Logic 1 in binary": table("Time[s], Data[Bin]", "{s:.9f}, {high:08b} {low:08b}"),
    "a radix below": table("Time [s],port[15:0]\n,OCTAL", "{s:.9f},{all:o}"),
}


@pytest.mark.parametrize("form", [*NAMED, *PACKED])
@pytest.mark.parametrize("named", [True, False])
def test_a_layout_gives_the_script_that_plain_columns_give(form, named):
    flags = SPI if form in NAMED else "--cs D7 --clock D9 --mosi D3".split()
    script, messages = convert({**NAMED, **PACKED}[form], flags if named else [])
    assert script == convert(saleae(ROWS))[0]
    assert messages.count("\n") == (not named)


def test_a_bit_of_a_column_among_others():
    capture = table("Time (s),Volts,Data", "{s:g},3.3,{all}")
    script, _ = convert(capture, "--cs Data[7] --clock Data[9] --mosi Data[3]".split())
    assert transactions(script) == TRAFFIC


def test_a_hole_is_refused_even_before_the_wiring_is_known():
    capture = PACKED["WaveForms"].replace("\n1e-06,", "\n1e-06,#N/A")
    assert "input:11: error: Data is '#N/A" in convert(capture, [], 2)[1]


def test_a_rate_in_groups_of_digits_is_not_taken_for_its_first():
    assert "--sample-rate" in convert(table("Sample rate: 4 000 000 Hz\nCS,SCK,MOSI", "{levels}"),
                                      status=2)[1]


def test_hex_that_is_not_marked_is_refused():
    assert "'Data[Hex]'" in convert(table("Time (s),Data", "{s:g},{all:X}F"),
                                    "--cs D7 --clock D9 --mosi D3".split(), 2)[1]


# ---- Decoded tables ----

def logic_1(spell, traffic=TRAFFIC, packet=str):
    return "Time [s],Packet ID,MOSI,MISO\n" + "".join(
        f"{number * 1e-3 + place * 8e-6:.9f},{packet(number)},{spell(word)},{spell(0)}\n"
        for number, words in enumerate(traffic) for place, word in enumerate(words))


def logic_2(traffic=TRAFFIC, framed=True):
    text = 'name,type,start_time,duration,"mosi","miso"\n'
    for number, words in enumerate(traffic):
        text += f'"SPI","enable",{number * 1e-3},2e-8,,\n' * framed
        text += "".join(f'"SPI","result",{number * 1e-3 + place * 8e-6},7e-6,0x{word:02X},0xFF\n'
                        for place, word in enumerate(words))
        text += f'"SPI","disable",{number * 1e-3 + 1e-4},2e-8,,\n"Serial","data",0,0,,\n' * framed
    return text


def as_text(byte):
    return chr(byte) if chr(byte).isalnum() and byte < 128 else f"'{byte}'"


TABLES = {
    "hex": logic_1("0x{:02X}".format),
    "decimal": logic_1(str),
    "binary": logic_1(lambda byte: f"0b  {byte >> 4:04b}  {byte & 15:04b}"),
    "ASCII": logic_1(as_text),
    "ASCII and hex": logic_1(lambda byte: f"{as_text(byte)} (0x{byte:02X})"),
    "an open last packet": logic_1("0x{:02X}".format, packet=lambda n: n if n < 3 else ""),
    "semicolons": logic_1("0x{:02X}".format).replace(",", ";").replace(".", ","),
    "Logic 2": logic_2(),
}


@pytest.mark.parametrize("form", TABLES)
@pytest.mark.parametrize("flags", [[], SPI])
def test_a_decoded_table(form, flags):
    script, messages = convert(TABLES[form], flags)
    assert transactions(script) == TRAFFIC
    assert "warning" not in messages
    assert script.count("wait 999us") + script.count("wait 998us") == 3


def test_a_table_of_wider_words():
    assert transactions(convert(logic_1("0x{:06X}".format, [[0x740006], [0x761234]]), [])[0]) \
        == TRAFFIC[:2]
    script = convert(logic_1("0x{:03X}".format, [[0x011], [0x03A, 0x155]]), [])[0]
    assert "bus=spi-9" in script
    assert traffic_of(script) == ["cmd 11", "cmd 3A 55"]


def test_one_byte_that_looks_like_a_start_byte_makes_no_hitachi_bus():
    traffic = [bytes([byte]) for byte in (0x11, 0x2A, 0, 0, 0, 0x77, 0x29)]
    assert "this is a decoded table" in convert(logic_2(traffic), [], 2)[1]
    assert "give --dc" in convert(saleae(spi_rows(traffic)))[1]


def test_a_table_with_dc_decoded_as_miso():
    capture = "Time [s],Packet ID,MOSI,MISO\n0,0,0x3A,0x00\n1e-5,0,0x55,0xFF\n2e-5,0,0x29,0x00\n"
    assert traffic_of(convert(capture, ["--dc", "MISO"])[0]) == ["cmd 3A 55", "cmd 29"]


@pytest.mark.parametrize("capture, lack", [
    (logic_2(framed=False), "neither chip select nor D/C"),
    (logic_1("0x{:02X}".format, packet=lambda number: 0), "neither chip select nor D/C"),
    ("Time [s],MOSI,MISO\n0,0x70,0x00\n", "neither chip select nor D/C"),
    (logic_2([b"\x11", b"\x3A\x55"]), "D/C of other chips"),
    ("Id,Time[ns],1:SPI: MOSI data\n1,1000.00,70\n", "chip select"),
    ("spi-1: 70\nspi-1: 00\n", "chip select"),
    ("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0,0,0xA0,0x00,Write,ACK\n", "SPI's"),
], ids=range(7))
def test_a_table_that_does_not_hold_enough(capture, lack):
    script, messages = convert(capture, status=2)
    assert all(words in messages for words in ("decoded table", lack, "export the raw"))
    assert script == ""


# ---- VCD ----

def with_signal(declaration, value):
    return vcd(ROWS).replace("$enddefinitions", f"$var {declaration} $end $enddefinitions") \
        .replace("\n#1000 ", f"\n#1000\n{value}\n")


@pytest.mark.parametrize("declaration, value", [
    ("wire 0 % empty", "b %"), ("wire 0 % empty", "b%"), ("wire -1 % odd", "b0 %"),
    ("wire 99999999999 % huge", "b1 %"), ("wire 8 % bus", "b12?4 %"), ("wire 8 % bus", "hFF %"),
    ("wire 1 % flag", "2%"), ("wire 1 % flag", "1 %"), ("wire 1 %", "true%"),
    ("string 1 % state", "sGoing idle now %"), ("real 64 % volts", "rnan %"),
    ("port 1 <0 pad", "pD 6 0 <0"),
])
def test_an_odd_signal_that_is_not_used(declaration, value):
    assert convert(with_signal(declaration, value)) == convert(vcd(ROWS))


@pytest.mark.parametrize("value", ["2!", "b2 !", "b !", "banana", "?&"])
def test_an_odd_value_elsewhere_is_refused(value):
    assert "is not a VCD time or a binary" in convert(with_signal("wire 1 % x", value), status=2)[1]


@pytest.mark.parametrize("end", ["", "$dumpvars 1! $end", "$enddefinitions"])
def test_without_the_end_of_the_definitions(end):
    assert convert(vcd(ROWS).replace("$enddefinitions $end", end)) == convert(vcd(ROWS))


TRANSFERS = [None, (0, 0), (0, 0x0C), (1, 0x12), (1, 0x34)]
STROBES = "--cs CS --wr WR --rs RS --data".split()


def test_a_vector_that_is_split_into_bits():
    _, *rows = (line.split(",") for line in parallel_csv(TRANSFERS).splitlines())
    names = dict(zip("abcdefghijk", ["CS", "WR", "RS", *(f"db [{bit}]" for bit in range(8))]))
    capture = "$timescale 1us $end\n" + "".join(
        f"$var wire 1 {code} {names[code]} $end\n" for code in reversed(names)) + "".join(
        f"#{n} {' '.join(map(str.__add__, row[1:], names))}\n" for n, row in enumerate(rows))
    for flags in ([*STROBES, "db"], []):
        assert traffic_of(convert(capture, flags)[0]) == ["bus 0 0x00 0x0C", "bus 1 0x12 0x34"]


@pytest.mark.parametrize("data, word, warns", [
    ("D7,D6,D5,D4,D3,D2,D1,D0", "0x48 0x2C", True), ("D7..D4,D3..D0", "0x21 0x43", True),
    ("D0,D1,D2..D7", "0x12 0x34", False), ("D7..D0", "0x12 0x34", False),
    ("D7-D0", "0x12 0x34", False),
])
def test_a_list_of_data_lines_that_counts_down(data, word, warns):
    script, messages = convert(parallel_csv(TRANSFERS), [*STROBES, data])
    assert f"bus 1 {word}" in script
    assert ("reverses the bits" in messages) == warns
