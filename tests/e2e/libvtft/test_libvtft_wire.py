"""What the library puts on the wire, as Google's protobuf reads it."""
import pytest

from mock_daemon import PARALLEL, SPI, VIDEO, answer, mocked
from remote import INVALID, LIMIT

REG, INDEX, DATA, _, STROBE, _, SELECT, SPI_BYTE, SPI_READ, _, WAIT, LINE = range(12)


def counting(size):
    return (bytes(range(251)) * (size // 251 + 1))[:size]


def cycles(mock):
    return [(cycle >> 28, cycle & 0xFFFFFFF) for request in mock.requests
            for cycle in request.bus.cycles]


def spi_wires(mock):
    """Every change of chip select, as a boolean, and every byte, whichever request carried it."""
    wires = []
    for request in mock.requests:
        for cycle in request.bus.cycles:
            wires.append(bool(cycle & 1) if cycle >> 28 == SELECT else f"{cycle & 0xFF:02x}")
        wires += request.spi_stream.hex(" ").split()
        if request.HasField("spi"):
            wires += [True, *request.spi.hex(" ").split(), False]
    return wires


def test_small_writes_share_one_request():
    with mocked() as (remote, mock):
        remote.do("reg 7 0x37", "wait 1000", "locate 12", "strobe 1 0xAB", "data 2",
                  "reg 0x100 5", "sync")
    assert mock.kinds() == ["bus", "sync"]
    assert cycles(mock) == [(REG, 0x070037), (WAIT, 1000), (LINE, 12), (STROBE, 0x10000AB),
                            (DATA, 0x0100), (DATA, 0x0302), (INDEX, 0x100), (DATA, 5)]


def test_values_too_large_for_a_cycle_get_a_request():
    with mocked() as (remote, mock):
        remote.do("wait 0xFFFFFFF", "wait 0x10000000", "reg 1 1", "locate 0x10000000", "reg 2 2",
                  "sync")
    assert mock.kinds() == ["bus", "wait", "bus", "bus", "sync"]
    assert mock.requests[3].wait.ns == mock.requests[5].line == 1 << 28


def test_every_request_carries_the_line_and_a_file_is_named_once():
    with mocked(max_message=128) as (remote, mock):
        remote.do("locate 5 a.c", "regs 100", "data 500", "locate 6 a.c", "pin 1 X", "locate 0",
                  "sync")
    files = [request.source_file for request in mock.requests if request.HasField("source_file")]
    assert files == ["a.c", ""]
    assert {r.line for r in mock.requests if r.HasField("bus") or r.HasField("pixels")} == {5}
    assert [r.line for r in mock.requests if r.HasField("pin")] == [6]


@pytest.mark.parametrize("limit", [128, 1001, 65536, 1 << 24])
def test_long_traffic_is_split_under_the_daemons_limit(limit):
    bursts = [9, 63, 64, 8191, 8192, 150000]
    with mocked(max_message=limit) as (remote, mock):
        remote.do("locate 0xFFFFFFFF", "regs 40000", *(f"data {n}" for n in bursts), "sync")
    assert mock.longest <= limit
    assert cycles(mock) == [(REG, 0x210000 | i) for i in range(40000)]
    assert all(len(request.pixels) % 2 == 0 for request in mock.requests)
    assert b"".join(r.pixels for r in mock.requests) == b"".join(counting(2 * n) for n in bursts)


@pytest.mark.parametrize("limit", [128, 1 << 24])
@pytest.mark.parametrize("size", [0, 3, 16, 17, 70000])
def test_spi_bytes_arrive_in_order_however_they_are_sent(limit, size):
    with mocked(SPI, limit) as (remote, mock):
        remote.do("select 1", f"spi-bytes 0x72 {size}", "select 0", f"spi {size}", "sync")
    data = counting(size).hex(" ").split()
    assert spi_wires(mock) == [True, "72", *data, False, True, *data, False]
    assert mock.longest <= limit


def test_a_run_of_spi_bytes_takes_one_byte_each():
    with mocked(SPI) as (remote, mock):
        remote.do("select 1", "spi-bytes 0x72 100000", "select 0", "sync")
    assert sum(request.ByteSize() for request in mock.requests) < 100200


def test_only_a_read_transaction_waits_for_miso():
    def reads(mock, request):
        if request.id:
            answer(reads={"values": [0x5A]})(mock, request)

    with mocked(SPI, bus=reads) as (remote, mock):
        assert remote.do("select 1", "spi-bytes 0x72 40") == "0"
        assert remote.do("select 1", "spi-bytes 0x73 0") == "0"  # still the same transaction
        assert remote.do("select 0", "select 1", "spi-bytes 0x73 2") == "90"
    assert [kind for kind, _ in cycles(mock)].count(SPI_READ) == 3


def test_a_bad_write_takes_no_good_one_with_it_and_is_reported_once_more():
    with mocked() as (remote, mock):
        remote.do("reg 1 1")
        remote.fails("strobe 0 0x100", INVALID, "0x100 does not fit the 8-bit bus")
        remote.fails("spi-bytes 0x70 0", INVALID, "not on SPI")
        remote.fails("gate 1", INVALID, "no gate serial")
        remote.fails("frame 2 2", INVALID, "no video")
        remote.do("reg 2 2")
        remote.fails("sync", INVALID, "8-bit bus")
        remote.do("sync")
    assert cycles(mock) == [(REG, 0x010001), (REG, 0x020002)]


def test_on_a_wall_clock_each_write_is_applied_before_it_returns():
    with mocked({**PARALLEL, "wall_clock": True}) as (remote, mock):
        for count, call in enumerate(["reg 1 1", "reg 2 2", "data 100", "pin 1 X"], 1):
            remote.do(call)
            assert mock.kinds().count("sync") == count


def test_video():
    with mocked(VIDEO, 1 << 20) as (remote, mock):
        remote.do("frame 640 480", "frame 2 1", "timing 40 32000 0", "line 1920", "line 0", "sync")
        remote.fails("frame 1024 1024", LIMIT, "1024x1024")
        remote.fails("frame 0xFFFFFFFF 0xFFFFFFFF", LIMIT)
        remote.fails("reg 1 1", INVALID, "no registers")
    large, small, line, blanking = mock.requests[2:6]
    assert (large.frame.width, large.frame.height) == (640, 480)
    assert large.frame.rgb == counting(921600) and small.frame.rgb == counting(6)
    assert (line.scan_line.clock_ns, line.scan_line.period_ns) == (40, 32000)
    assert line.scan_line.samples == counting(1920)
    assert blanking.HasField("scan_line") and not blanking.scan_line.samples
