"""The installed product, away from the checkout: the .deb, and a user's ways to the libraries."""
import os
import re
import shutil
import socket
from pathlib import Path

import pytest
from PIL import Image

from harness import BIN, BUILD, POWER_UP, ROOT, SANITIZED, deb, run

pytestmark = pytest.mark.skipif(SANITIZED, reason="packages are made from the plain build")

OUTSIDE = Path(__file__).with_name("outside.c")


def test_the_package_is_complete(made):
    programs = [program.name for program in BIN.iterdir() if "example" not in program.name]
    for pattern in [*(f"bin/{name}" for name in programs),
                    *(f"share/man/man?/{name}.?.gz" for name in programs),
                    "include/vtft.h", "include/vtft_expect.h", "lib/**/libvtft.so.1",
                    "lib/**/libvtft.a", "lib/systemd/system/vtftd.socket", "share/vtft/vtft.proto",
                    "share/bash-completion/completions/vtft", "share/doc/vtft/docs/install.md"]:
        assert list((made / "unpacked/usr").glob(pattern)), pattern
    unit = "lib/systemd/system/vtftd.service"
    assert "ExecStart=/usr/bin/vtftd " in (made / "unpacked/usr" / unit).read_text()
    assert f"ExecStart={made}/prefix/bin/vtftd " in (made / "prefix" / unit).read_text()


def test_the_package_depends_on_every_library_that_it_loads(made):
    binaries = [*(made / "unpacked/usr/bin").iterdir(), *made.glob("unpacked/**/*.so.1")]
    dynamic = run("readelf", "--dynamic", *binaries).stdout
    assert str(BUILD) not in dynamic
    sonames = {*re.findall(r"NEEDED.*\[(lib.*)\]", dynamic), "libssl.so.3"} - {"libvtft.so.1"}
    depends = run("dpkg-deb", "--field", deb(made), "Depends").stdout
    named = set(re.findall(r"(?:^|, )([^ ,\n]+)", depends))
    found = run("dpkg", "--search", *(f"*/{soname}" for soname in sonames)).stdout
    owners = {}
    for package, soname in re.findall(r"^(lib[^:]+):.*/(\S+)$", found, re.MULTILINE):
        owners.setdefault(soname, set()).update({package, package.removesuffix("t64")})
    assert len(owners) >= len(sonames)
    assert [soname for soname, packages in owners.items() if not packages & named] == []


@pytest.mark.skipif(not shutil.which("lintian"), reason="lintian is not installed")
def test_lintian_lacks_only_a_maintainer_and_a_licence(made):
    report = run("lintian", deb(made), status=None, timeout=600).stdout
    assert sorted(re.findall(r"^E: vtft: (\S+)", report, re.MULTILINE)) == \
        ["malformed-contact", "no-copyright-file"]


def test_the_unpacked_package_does_the_main_job(made, tmp_path):
    shutil.copy(POWER_UP, tmp_path)
    (tmp_path / "draw.vtft").write_text("reg 0x21 0\nindex 0x22\nfill 0xF800 132\n")
    run(made / "unpacked/usr/bin/vtft", "run", POWER_UP.name, "draw.vtft", "--strict",
        "--png", "screen.png", cwd=tmp_path, env={"PATH": ""})
    screen = Image.open(tmp_path / "screen.png").convert("RGB")
    assert (screen.getpixel((131, 0)), screen.getpixel((0, 1))) == ((255, 0, 0), (255, 255, 255))


@pytest.mark.skipif(os.geteuid() != 0, reason="dpkg sets the owners of files")
def test_installing_upgrading_and_purging_in_a_scratch_root(made, tmp_path):
    for folder in ("etc", "var/lib/dpkg", "var/lib/vtft"):
        (tmp_path / folder).mkdir(parents=True)
    dpkg = ["dpkg", f"--root={tmp_path}", f"--log={tmp_path}/log", "--force-script-chrootless",
            "--force-depends"]
    link = tmp_path / "etc/systemd/system/sockets.target.wants/vtftd.socket"
    options = tmp_path / "etc/default/vtftd"

    run(*dpkg, "--install", deb(made))
    assert link.is_symlink() and "VTFTD_OPTIONS" in options.read_text()
    assert (tmp_path / "etc/passwd").read_text().startswith("vtft:")
    assert (tmp_path / "etc/group").read_text().startswith("vtft:")

    options.write_text("mine")
    link.unlink()
    run(*dpkg, "--install", deb(made))
    assert options.read_text() == "mine" and not link.is_symlink()

    run(*dpkg, "--purge", "vtft")
    assert not options.exists() and not (tmp_path / "var/lib/vtft").exists()


# ---- A user's program ----

def assert_works(program, vtft=BIN / "vtft", goldens=True):
    golden = program.with_name("golden.png")
    golden.unlink(missing_ok=True)
    assert run(vtft, "exec", "--", program, cwd=program.parent).stdout == "0773\n"
    assert golden.exists() == goldens


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(made, tmp_path, static):
    module, = made.glob("unpacked/**/vtft.pc")
    flags = run("pkg-config", "--cflags", "--libs", *["--static"] * static, "vtft-expect",
                env={"PKG_CONFIG_PATH": str(module.parent)}).stdout.split()
    if static:
        flags = [re.sub(r"^-l(vtft\w*)$", r"-l:lib\1.a", flag) for flag in flags]
    else:
        flags.append(f"-Wl,-rpath,{module.parent.parent}")
    run("cc", "-std=c99", "-DWITH_GOLDENS", OUTSIDE, *flags, "-o", tmp_path / "program")
    assert_works(tmp_path / "program", made / "unpacked/usr/bin/vtft")


def build_project(folder, how, library, *options, env=None):
    """Returns the programs that link `library` shared and static."""
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(outside C)
        {how}
        foreach(kind "" _static)
          add_executable(program${{kind}} "{OUTSIDE}")
          target_link_libraries(program${{kind}} vtft::{library}${{kind}})
        endforeach()""")
    run("cmake", "-G", "Ninja", "-S", folder, "-B", folder / "build", *options, env=env)
    run("cmake", "--build", folder / "build", timeout=600)
    return folder / "build/program", folder / "build/program_static"


def test_find_package(made, tmp_path):
    for program in build_project(tmp_path, "find_package(vtft 1.0 REQUIRED)", "vtft_expect",
                                 f"-DCMAKE_PREFIX_PATH={made}/prefix",
                                 "-DCMAKE_C_FLAGS=-DWITH_GOLDENS"):
        assert_works(program, made / "prefix/bin/vtft")


@pytest.fixture
def fetch(tmp_path):
    """CMake that fetches the working tree, by way of a repository."""
    origin = tmp_path / "origin"
    unwanted = shutil.ignore_patterns("build", ".git", "tests", BUILD.name)
    shutil.copytree(ROOT, origin, ignore=unwanted)
    for command in ("init -q -b main", "add .", "-c user.name=test -c user.email= commit -qm all"):
        run("git", "-C", origin, *command.split())
    return f"""
        include(FetchContent)
        FetchContent_Declare(vtft GIT_REPOSITORY file://{origin} GIT_TAG main)
        FetchContent_MakeAvailable(vtft)"""


def test_fetch_content(fetch, tmp_path):
    for program in build_project(tmp_path, fetch, "vtft_expect", "-DCMAKE_C_FLAGS=-DWITH_GOLDENS"):
        assert_works(program)
    assert not (tmp_path / "build/CPackConfig.cmake").exists()


def test_fetch_content_needs_only_protobuf_c(fetch, tmp_path):
    shutil.copy(run("pkg-config", "--path", "libprotobuf-c").stdout.strip(), tmp_path)
    for program in build_project(tmp_path, fetch, "vtft", env={"PKG_CONFIG_LIBDIR": str(tmp_path)}):
        assert_works(program, goldens=False)
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"tls:127.0.0.1:{server.getsockname()[1]}"
        assert "without OpenSSL" in run(program, env={"VTFT_ADDRESS": address}, status=2).stderr
