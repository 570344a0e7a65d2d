"""Help, mistakes on the command line, the manual pages and completion."""
import re

import pytest

from cli_tools import write
from harness import BUILD, ROOT, run, vtft

SOURCE = ROOT / "client/tools/command"
COMMANDS = ["run", "exec", "import", "screenshot", "status", "expect", "watch", "view", "create",
            "destroy", "list", "save", "load", "clear", "boards", "stats"]
OWN_COMMANDS = [command for command in COMMANDS if command not in ("import", "view")]


def test_help_and_version():
    assert re.findall(r"^  (\w+)  ", vtft("--help").stdout, re.MULTILINE) == COMMANDS
    assert vtft(status=2).stderr == vtft("help").stdout
    assert vtft("help", "run").stdout == vtft("run", "-h").stdout
    assert re.fullmatch(r"vtft \d+\.\d+\.\d+\n", vtft("--version").stdout)
    assert vtft("run", "--version").stdout == vtft("--version").stdout


@pytest.mark.parametrize("command", OWN_COMMANDS)
def test_every_option_is_in_the_manual_and_the_docs(command):
    text = vtft(command, "--help").stdout
    assert text.startswith(f"usage: vtft {command} ")
    manual = (SOURCE / "vtft.1.scd").read_text()
    docs = "".join((ROOT / "docs" / page).read_text()
                   for page in ("reference/commands.md", "guides/golden-pictures.md"))
    assert f"*{command}*" in manual
    for option in re.findall(r"^ +(?:-., )?(--[a-z-]+)", text, re.MULTILINE):
        assert f"*{option}*" in manual and option in docs


def test_every_script_command_is_in_the_manual_and_the_docs():
    source = "".join(path.read_text() for path in SOURCE.glob("script/verbs*.c"))
    names = re.findall(r'^ +\{"([a-z -]+)", "', source, re.MULTILINE)
    assert {"reg", "bus-read", "expect finding"} <= set(names)
    manual = (SOURCE / "vtft-script.5.scd").read_text()
    docs = (ROOT / "docs/reference/scripts.md").read_text()
    for name in names:
        assert re.search(rf"\*{name}[* ]", manual) and re.search(rf"`{name}[` ]", docs)


@pytest.mark.parametrize("arguments, complaint", [
    (["stauts"], "unknown command 'stauts'; did you mean 'status'?"),
    (["--bogus"], "unknown option '--bogus'"),
    (["run"], "missing SCRIPT"),
    (["exec", "--"], "missing"),
    (["run", "a", "--pgn", "b"], "unknown option '--pgn'; did you mean '--png'?"),
    (["run", "a", "--jun", "b"], "unknown option '--jun'; did you mean '--junit'?"),
    (["run", "a", "-x"], "unknown option '-x'"),
    (["run", "a", "--png"], "--png needs its FILE"),
    (["run", "a", "--png="], "--png: '' is empty"),
    (["run", "a", "--strict=no"], "--strict takes no value"),
    (["run", "a", "--view", "top"], "is not a view"),
    (["run", "a", "--allow", "x,"], "is not the id of a finding"),
    (["exec", "--timeout", "2frames", "true"], "only a script"),
    (["list", "extra"], "unexpected argument 'extra'"),
    (["list", "--connect", "nonsense"], "nonsense"),
    (["list", "--token-file", "absent"], "cannot read the token file absent"),
    (["watch", "--count", "0"], "is less than 1"),
    (["screenshot", "-o", "a.png", "--scale", "65"], "is more than 64"),
    (["expect", "a.png", "--color-tolerance", "256"], "is more than 255"),
    (["expect", "a.png", "--region", "0,0,0,5"], "has no area"),
])
def test_bad_usage(arguments, complaint, socket_folder):
    nowhere = {"VTFT_ADDRESS": f"unix:{socket_folder}/absent.sock"}
    result = vtft(*arguments, status=2, env=nowhere)
    assert complaint in result.stderr and not result.stdout


@pytest.mark.parametrize("arguments", ["list", "boards", "stats", "status", "watch", "clear",
                                       "create a", "destroy a", "save a", "load power-up.vtft",
                                       "expect a.png", "screenshot -o a.png", "exec true"])
def test_an_unreachable_daemon(arguments, socket_folder):
    address = f"unix:{socket_folder}/absent.sock"
    assert address in vtft("--connect", address, *arguments.split(), status=3).stderr


def test_output_that_cannot_be_written_fails():
    assert "No space left" in run("sh", "-c", "vtft --help >/dev/full", status=2).stderr


@pytest.mark.parametrize("line, offers", [
    ("vtft s", ["save", "screenshot", "stats", "status"]),
    ("vtft run --p", ["--plot", "--png"]),
    ("vtft run ", ["folder", "power-up.vtft"]),
    ("vtft run --strict po", ["power-up.vtft"]),
    ("vtft run --view a", ["analog"]),
    ("vtft run --board l", ["lph88", "lts180"]),
    ("vtft run --output-dir ", ["folder"]),
    ("vtft screenshot -o m", ["my card.png"]),
    ("vtft screenshot --scale ", []),
    ("vtft expect m", ["my card.png"]),
    ("vtft destroy ", ["bench"]),
    ("vtft status --connect {address} --display b", ["bench"]),
    ("vtft exec -- vtft-exa", ["vtft-example", "vtft-example-ili9341"]),
    ("vtft exec -- cat --p", []),
])
def test_completion(bench, monkeypatch, line, offers):
    write("folder/a", "")
    write("my card.png", "")
    if "{address}" in line:
        monkeypatch.setenv("VTFT_ADDRESS", f"{bench.address}.absent")
    result = run("bash", "-c", 'source "$0"; COMP_LINE=$1 COMP_POINT=${#1}; _vtft vtft "${1##* }";'
                 'printf "%s\\n" "${COMPREPLY[@]}"', SOURCE / "vtft.bash",
                 line.format(address=bench.address))
    assert sorted(set(result.stdout.splitlines()) - {""}) == offers and not result.stderr


def test_the_command_its_manuals_and_completion_are_installed(tmp_path):
    run("cmake", "--install", BUILD / "client/tools/command", "--prefix", tmp_path)
    for path in ("bin/vtft", "share/man/man1/vtft.1", "share/man/man5/vtft-script.5",
                 "share/bash-completion/completions/vtft"):
        assert (tmp_path / path).stat().st_size > 1000
