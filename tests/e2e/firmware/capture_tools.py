"""Makes up captures, and imports them."""
from harness import vtft

SPI = "--cs CS --clock SCK --mosi MOSI".split()
PARALLEL = "--cs CS --wr WR --rs RS --data D0..D7".split()
TRAFFIC = [bytes.fromhex(text) for text in ("740006", "761234", "740022", "76F80007E0001F")]


def spi_rows(traffic, half_period_ns=500, mode=0):
    """(nanoseconds, CS, SCK, MOSI) for each change. A number in the traffic is a pause."""
    idle = mode >> 1
    rows, now = [(0, 1, idle, 0)], 0
    for item in traffic:
        if isinstance(item, int):
            now += item
            continue
        bits = [byte >> shift & 1 for byte in item for shift in range(7, -1, -1)]
        clocked = [(0, clock, bit) for bit in bits for clock in (0, 1)]
        for levels in [(0, idle, 0), *clocked, (0, idle, 0), (1, idle, 0)]:
            now += half_period_ns
            rows.append((now, *levels))
    return rows


def saleae(rows, headings="CS,SCK,MOSI", offset_ns=0):
    lines = (",".join([f"{(ns + offset_ns) / 1e9:.9f}", *map(str, rest)]) for ns, *rest in rows)
    return f"Time [s],{headings}\n" + "".join(f"{line}\n" for line in lines)


def vcd(rows, timescale="1 ns", ticks_per_ns=1):
    header = f"$timescale {timescale} $end\n" + "".join(
        f"$var wire 1 {code} {name} $end\n" for code, name in zip("!#$", ("CS", "SCK", "MOSI")))
    return header + "$enddefinitions $end\n" + "".join(
        f"#{round(ns * ticks_per_ns)} {cs}! {sck}# {mosi}$\n" for ns, cs, sck, mosi in rows)


def parallel_csv(transfers):
    """Each transfer is (RS, byte), with chip select low throughout; None raises it for a moment."""
    levels = []
    for rs, byte in (transfer or (None, 0) for transfer in transfers):
        lines = [byte >> bit & 1 for bit in range(8)]
        levels += [(1, 1, 0, *lines)] if rs is None else [(0, wr, rs, *lines) for wr in (1, 0, 1)]
    return saleae([(1000 * i, *row) for i, row in enumerate(levels)],
                  "CS,WR,RS," + ",".join(f"D{bit}" for bit in range(8)))


def convert(capture, flags=SPI, status=0):
    data = capture.encode() if isinstance(capture, str) else capture
    result = vtft("import", "-", *flags, stdin=data, text=False, status=status)
    return result.stdout.decode(), result.stderr.decode()


def commands(script):
    return [words for line in script.splitlines() if (words := line.partition("#")[0].strip())]


def sampled(rows, period_ns):
    """The levels at every tick of an analyser's clock, from rows of changes."""
    return [levels for (ns, *levels), (end, *_) in zip(rows, [*rows[1:], [rows[-1][0] + period_ns]])
            for _ in range(-ns // period_ns - -end // period_ns)]


def packed(levels, bits=range(32)):
    return sum(level << bit for level, bit in zip(levels, bits))


def traffic_of(script):
    return [line for line in commands(script)[1:] if not line.startswith(("wait", "spi-clock"))]


def dcs_rows(traffic, half_period_ns=250, mode=0, three_wire=False):
    """(nanoseconds, CS, SCK, MOSI, DC, RST) for each change. The traffic is "2A 00 10" for a
    command with its parameters, "reset", or a pause. Chip select frames each command."""
    idle = mode >> 1
    rows = [(0, 1, idle, 0, 1, 1)]

    def step(after_ns=half_period_ns, **changes):
        levels = dict(zip(("ns", "cs", "sck", "mosi", "dc", "rst"), rows[-1]), **changes)
        rows.append((levels.pop("ns") + after_ns, *levels.values()))

    for item in traffic:
        if isinstance(item, int):
            step(item)
        elif item == "reset":
            step(rst=0)
            step(1_000_000, rst=1)
        else:
            step(cs=0)
            for place, byte in enumerate(bytes.fromhex(item)):
                dc = int(place > 0)
                for bit in [dc] * three_wire + [byte >> shift & 1 for shift in range(7, -1, -1)]:
                    step(sck=0, mosi=bit, dc=dc | three_wire)
                    step(sck=1)
            step(sck=idle)
            step(cs=1)
    return rows


def columns(rows, *picked):
    """The rows' times, with those of their levels, counted from 1."""
    return [(row[0], *(row[column] for column in picked)) for row in rows]
