"""The build keeps to the layers of docs/architecture.md, and no sources call one another in a
circle. What is judged is what the compiler read and what the objects refer to."""
import graphlib
import json
import os
import re
from pathlib import Path

import pytest

from harness import BUILD, ROOT, SANITIZED, run

pytestmark = pytest.mark.skipif(SANITIZED or not (BUILD / "build.ninja").exists(),
                                reason="needs the plain Ninja build")


def read_layers():
    """Each folder of the table, with itself and all that it may use, directly or not."""
    page = (ROOT / "docs/architecture.md").read_text()
    layers = {}
    for folder, uses in re.findall(r"^\| `([\w/]+/)` \|.*\|(.*)\|$",
                                   page.split("## Layers")[1].split("\n## ")[0], re.MULTILINE):
        layers[folder] = {folder}.union(*(layers[used] for used in re.findall(r"`(\S+/)`", uses)))
    return layers


def climbs(uses):
    """Those of the (user, used) pairs of paths that the table does not allow."""
    layers = read_layers()

    def layer(path):
        return max((folder for folder in layers if path.startswith(folder)), key=len)

    # The boards are what stands behind display.h.
    return sorted((user, used) for user, used in uses if layer(used) not in layers[layer(user)]
                  and (layer(user), used) != ("lib/emulation/boards/", "lib/emulation/display.h"))


def find_circle(calls):
    order = graphlib.TopologicalSorter()
    for caller, called in calls:
        order.add(caller, called)
    try:
        order.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def product_path(path):
    """Relative to the root, or None for a test's, a generated or a system's file."""
    real = Path(os.path.realpath(BUILD / path))
    if not real.is_relative_to(ROOT) or real.is_relative_to(BUILD):
        return None
    name = str(real.relative_to(ROOT))
    return None if name.startswith("tests/") else name


@pytest.fixture(scope="module")
def sources():
    """The product's sources, by the object that each was compiled into."""
    units = json.loads((BUILD / "compile_commands.json").read_text())
    return {re.search(r" -o (\S+)", unit["command"])[1]: product_path(unit["file"])
            for unit in units if product_path(unit["file"])}


@pytest.fixture(scope="module")
def calls(sources):
    definers, wanted = {}, []
    for line in run("nm", "--extern-only", "-A", *sources, cwd=BUILD).stdout.splitlines():
        source, (kind, name) = sources[line.split(":")[0]], line.split()[-2:]
        if kind == "U":
            wanted.append((source, name))
        else:
            definers.setdefault(name, set()).add(source)

    # Two programs may use one name, and a preloaded library defines libc's.
    def program(source):
        return source.split("/")[0]

    libc = set(re.findall(r" (\w+)@", run("nm", "-D", "--defined-only", libc_path()).stdout))
    return {(source, definer) for source, name in wanted if name not in libc
            for definer in definers.get(name, ())
            if definer != source and (len(definers[name]) == 1
                                      or program(definer) == program(source))}


def libc_path():
    return run("cc", "-print-file-name=libc.so.6").stdout.strip()


def test_no_include_climbs(sources):
    included = set()
    for record in run("ninja", "-t", "deps", *sources, cwd=BUILD).stdout.strip().split("\n\n"):
        heading, *headers = record.splitlines()
        included |= {(sources[heading.split(":")[0]], header.strip()) for header in headers}
    paths = {header: product_path(header) for header in {header for _, header in included}}
    uses = {(source, paths[header]) for source, header in included if paths[header]}
    assert ("daemon/main.c", "daemon/server.h") in uses
    assert climbs(uses) == []


def test_no_call_climbs(calls):
    assert ("daemon/main.c", "daemon/server.c") in calls
    assert climbs(calls) == []


def test_no_sources_call_one_another_in_a_circle(calls):
    assert find_circle(calls) is None


def test_a_climb_and_a_circle_would_be_found(calls):
    upwards = ("daemon/net/listener.c", "daemon/server.c")
    across = ("client/libvtft/bus.c", "lib/emulation/display.h")
    assert climbs({upwards, across}) == [across, upwards]
    assert "daemon/server.c" in find_circle(calls | {upwards})
