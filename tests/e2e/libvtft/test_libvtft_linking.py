"""The header and the binaries, as a user's toolchain sees them."""
import re

import pytest

from harness import BUILD, ROOT, SANITIZED, run

HEADER = ROOT / "client/include/vtft.h"


def symbols(*arguments):
    listing = run("nm", "--defined-only", "--format=posix", *arguments).stdout
    return set(re.findall(r"^(?!__odr_asan)(\S+) [A-Z] ", listing, re.MULTILINE))


@pytest.mark.parametrize("compiler", ["gcc -xc -std=c99", "clang -xc -std=c99",
                                      "g++ -xc++ -std=c++98", "clang++ -xc++ -std=c++20"])
def test_the_header_stands_alone(compiler):
    run(*compiler.split(), "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-fsyntax-only",
        "-", stdin=f'#include "{HEADER}"\n')


def test_the_shared_library_exports_exactly_its_header():
    declared = set(re.findall(r"^VTFT_API .*?(\w+)\(", HEADER.read_text(), re.MULTILINE))
    assert symbols("--dynamic", BUILD / "lib/libvtft.so") == declared


def test_the_archive_keeps_to_its_prefix():
    names = symbols("--extern-only", BUILD / "lib/libvtft.a")
    assert "vtft_open" in names
    assert [name for name in names if not name.startswith("vtft_")] == []


def test_it_has_a_soname_and_does_not_load_openssl_at_start():
    dynamic = run("readelf", "--dynamic", BUILD / "lib/libvtft.so").stdout
    assert "[libvtft.so.1]" in dynamic and "libprotobuf-c" in dynamic
    assert "libssl" not in dynamic and "libcrypto" not in dynamic


@pytest.mark.skipif(SANITIZED, reason="the printed commands link no sanitizer")
def test_the_manuals_first_program_works_as_printed(tmp_path):
    page = (ROOT / "docs/reference/library.md").read_text()
    (tmp_path / "first.c").write_text(re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
    (tmp_path / "client").symlink_to(ROOT / "client")
    (tmp_path / "build").symlink_to(BUILD)
    commands = re.search(r"^    cc first.c.*\n.*", page, re.MULTILINE)[0]
    assert run("sh", "-ec", commands, cwd=tmp_path).stdout == "device code 0773\n"
