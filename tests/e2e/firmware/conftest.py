import pytest

from firmware_tools import avr_command, compile_avr
from harness import run


@pytest.fixture
def build(tmp_path):
    """Compiles the body of main()."""
    def compile_main(body, before="", **options):
        return compile_avr(tmp_path / "firmware.elf", "-x", "c", "-", "-include", "prelude.h",
                           stdin=f"{before}\nint main(void) {{ {body} }}", **options)
    return compile_main


@pytest.fixture
def alone(daemon):
    """Runs vtft-avr on a display of its own, so that the exit status is its own."""
    def run_alone(*arguments, status=0, **options):
        return run(*avr_command(*arguments, **options), "--connect", daemon.address, status=status)
    return run_alone
