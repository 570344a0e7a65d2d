"""What the bridge says of wrong wiring, of programs that it cannot serve, and of bad usage."""
import os
import shutil
import sys

import pytest

from harness import BIN, TEST_BIN, run, vtft
from linux_tools import PROGRAMS, SEND, WIRES, bridge, python, shell


def draw(*wires, bus="writes", **options):
    return bridge(sys.executable, "-B", PROGRAMS / "st7789_card.py", "rpi_gpio", bus, wires=wires,
                  status=None, **options)


@pytest.mark.parametrize("wires, bus, words", [
    ("--dc 23 --reset 25", "writes", ["D/C (line 23) never moved", "moved: 24 (", " 25 (3 times)"]),
    ("--dc 25", "writes", ["D/C (line 25) never moved", "for data", "moved: 24 ("]),
    ("--dc 24 --reset 25 --cs 6", "own_select", ["never selected: line 6", "moved: 5 ("]),
    ("--dc 24 --reset 25 --spi spidev0.1", "writes", ["try --spi /dev/spidev0.0"]),
    ("--dc 24 --reset 5", "own_select", ["reset (line 5) was low", " 25 ("]),
])
def test_wrong_wiring_is_named(wires, bus, words):
    outcome = draw(*wires.split(), bus=bus)
    message, = outcome.wiring
    assert [word for word in words if word not in message] == []
    assert not outcome.json["visible"]


@pytest.mark.parametrize("wires, words", [
    ("--dc 23", "never moved between transfers"),
    ("--dc 24 --cs 6", "never selected: line 6"),
    ("--dc 24 --spi spidev0.1", "try --spi /dev/spidev0.0"),
])
def test_wrong_wiring_is_named_when_a_program_draws_little_and_never_ends(wires, words):
    outcome = python(SEND + """
        for command in [0x11], [0x2A, 0, 0, 0, 0], [0x2B, 0, 0, 0, 0], [0x29], [0x2C, 0xF8, 0]:
            send(*command)
        while True:
            time.sleep(1)""", wires=wires.split(), judging=("--time", "3s"))
    message, = outcome.wiring
    assert words in message


def test_a_cut_before_the_first_parameter_does_not_blame_the_wiring():
    outcome = python(SEND + """
        send(0x11)
        while True:
            time.sleep(1)""", judging=("--time", "3s"))
    assert outcome.wiring == []


@pytest.mark.parametrize("action, words", [
    ("spi.mode = 1", "SPI mode 1"),
    ("spi.cshigh = True", "SPI_CS_HIGH"),
    ("os.write(spi.fileno(), bytes(115200))", "refused 115200 bytes at once with EMSGSIZE"),
])
def test_a_wrong_use_of_the_bus_is_named(action, words):
    outcome = python(f"""
        import contextlib, os, spidev
        spi = spidev.SpiDev(0, 0)
        with contextlib.suppress(OSError):
            {action}
        spi.writebytes([0, 0])""", board="st7789 bus=spi-9", wires=(), status=None)
    message, = outcome.wiring
    assert words in message


def test_spi_by_toggling_lines_is_named():
    outcome = python("""
        from luma.core.interface.serial import bitbang
        bitbang(SCLK=11, SDA=10, DC=24).command(0x11, 0x29)""")
    assert "toggling lines" in outcome.wiring[0] and "moved: 11 (32 times), 10" in outcome.wiring[0]


def test_bufsiz_lifts_the_limit():
    outcome = shell("cat /sys/module/spidev/parameters/bufsiz\n"
                    "dd if=/dev/zero of=/dev/spidev0.0 bs=65536 count=1 status=none",
                    wires=(*WIRES, "--bufsiz", "65536"))
    assert outcome.said == ["65536"] and outcome.time_ns == 65536 * 8 * 2000


@pytest.fixture(scope="module")
def static(tmp_path_factory):
    program = tmp_path_factory.mktemp("static") / "solid"
    run("cc", "-static", "-xc", "-", "-o", program, stdin="int main(void) { return 0; }")
    return program


def test_a_static_binary_is_refused(static, tmp_path):
    script = tmp_path / "script"
    script.write_text(f"#! {static} -x\n")
    script.chmod(0o755)
    for command in (static, "solid", script):
        result = run(BIN / "vtft-linux", *WIRES, "--", command, status=2,
                     env={"PATH": f"/bin:{static.parent}"})
        assert "is statically linked" in result.stderr


def test_a_static_child_fails_the_run(static):
    outcome = shell(f"cd {static.parent}; ./solid", status=1)
    assert "error: nothing reached the display, and solid is statically linked" in outcome.stderr


def test_a_binary_for_another_processor_is_refused(tmp_path):
    program = bytearray(open("/bin/true", "rb").read())
    program[18:20] = (83).to_bytes(2, sys.byteorder)  # EM_AVR
    (tmp_path / "alien").write_bytes(program)
    (tmp_path / "alien").chmod(0o755)
    assert "another processor" in run(BIN / "vtft-linux", tmp_path / "alien", status=2).stderr


@pytest.mark.parametrize("board, arguments, words", [
    ("st7789", "-- true", "--dc is missing"),
    ("st7789 bus=80-8", "--dc 24 -- true", "is not on SPI"),
    ("st7789", "--dc 24 --reset GPIO24 -- true", "--dc and --reset both name line 24"),
    ("st7789", "--dc 512 -- true", "from 0 to 511"),
    ("st7789", "--dc 24 --spi /dev/spidev0 -- true", "is not an SPI device"),
    ("st7789", "--dc 24 --bufsiz 131073 -- true", "from 1 to 131072"),
    ("st7789", "--dc 24 -- no-such-program", "cannot run no-such-program"),
])
def test_bad_usage(board, arguments, words):
    stderr = vtft("exec", "--board", board, "--", BIN / "vtft-linux", *arguments.split(),
                  status=1).stderr
    assert words in stderr and "exited with status 2" in stderr


@pytest.mark.parametrize("ending, status", [("exit 7", 7), ("kill -9 $$", 137)])
def test_the_ending_is_passed_on_and_no_traffic_is_lost(ending, status, socket_folder):
    outcome = shell(f"printf abcd >/dev/spidev0.0; {ending}", status=1)
    assert f"exited with status {status}" in str(outcome.json["checks"])
    assert outcome.time_ns == 32 * 2000
    assert list(socket_folder.iterdir()) == []


def test_the_kernel_s_interfaces_by_their_headers():
    assert "[  PASSED  ]" in bridge(TEST_BIN / "kernel_probe", board="hd66773r bus=spi",
                                    wires=()).stderr


def test_other_names_for_the_devices():
    outcome = shell("echo /dev/gpiochip* /dev/spidev3*; gpiodetect\n"
                    "cd /sys/class/gpio; echo 712 >export; echo high >gpio712/direction\n"
                    "printf ab >/dev/spidev3.1",
                    wires=("--dc", "200", "--gpio", "/dev/gpiochip4", "--spi", "/dev/spidev3.1"))
    assert outcome.said == ["/dev/gpiochip4 /dev/spidev3.1",
                            "gpiochip4 [pinctrl-bcm2711] (512 lines)"]
    assert "taken for data" in outcome.wiring[0]


def test_a_temporary_folder_behind_a_link(socket_folder, tmp_path):
    (tmp_path / "link").symlink_to(socket_folder)
    outcome = python("import ctypes as c; f = c.CDLL(None).realpath; f.restype = c.c_char_p; "
                     "print(f(b'/sys/dev/char/254:0/subsystem', None))",
                     env={"XDG_RUNTIME_DIR": f"{tmp_path}/link/"})
    assert outcome.said == ["b'/sys/bus/gpio'"]


def test_no_path_of_the_host_s_hardware_is_opened(tmp_path):
    (tmp_path / "alias").symlink_to("/dev/spidev0.0")
    outcome = shell(f"""strace -qfo {tmp_path}/log -e trace=open,openat,creat sh -c '
        cd /dev
        for path in spidev0.0 //dev/./gpiochip0 {tmp_path}/alias spidev9.9 gpiomem mem i2c-1; do
            true 2>/dev/null >$path && echo served || echo absent
        done'""")
    assert outcome.said == ["served"] * 3 + ["absent"] * 4
    opened = [line for line in (tmp_path / "log").read_text().splitlines() if "O_WRONLY" in line]
    assert len([line for line in opened if "/root/dev/" in line]) == 7
    assert [line for line in opened if "/root/dev/" not in line and "/dev/null" not in line] == []


@pytest.mark.skipif(os.geteuid() != 0, reason="the other tests have shown it")
def test_it_needs_no_root(socket_folder):
    """The copy also shows that the program finds its files from any folder."""
    prefix = socket_folder / "a b:c"
    shutil.copytree(BIN.parent / "lib/vtft", prefix / "lib/vtft")
    shutil.copytree(BIN, prefix / "bin")
    socket_folder.chmod(0o777)
    result = run(prefix / "bin/vtft", "exec", "--", prefix / "bin/vtft-linux", *WIRES, "--",
                 sys.executable, "-c", "from RPi import GPIO; print(GPIO.RPI_INFO['TYPE'])",
                 user=65534, group=65534, cwd="/")
    assert result.stdout == "Pi 4 Model B\n"
