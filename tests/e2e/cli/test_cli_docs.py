"""The docs' commands, scripts and CI jobs work as printed."""
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from cli_tools import picture, write
from harness import BUILD, ROOT, SANITIZED, run, vtft


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def shell(commands, **options):
    return run("sh", "-e", "-c", commands, **options)


def test_the_commands_page(daemon):
    shell("".join(blocks("reference/commands.md", "sh")), env={"VTFT_ADDRESS": daemon.address})
    assert picture("screen.png").size == (396, 528)


def test_the_scripts_page():
    scripts = blocks("reference/scripts.md", "vtft")
    assert len(scripts) == 2
    for script in scripts:
        vtft("run", "-", stdin=script)


@pytest.fixture
def library_in_the_build_folder(monkeypatch, tmp_path):
    flags = "-fsanitize=address,undefined" if SANITIZED else ""
    write("vtft.pc", f"Name: vtft\nDescription: -\nVersion: 1\nCflags: -I{ROOT}/client/include\n"
                     f"Libs: -L{BUILD}/lib -Wl,-rpath,{BUILD}/lib -lvtft {flags}\n")
    monkeypatch.setenv("PKG_CONFIG_PATH", str(tmp_path))


def github_job():
    steps = yaml.safe_load(blocks("guides/ci.md", "yaml")[0])["jobs"]["display"]["steps"]
    return "\n".join(step["run"] for step in steps if "run" in step)


def gitlab_job():
    return "\n".join(yaml.safe_load(blocks("guides/ci.md", "yaml")[1])["display"]["script"])


@pytest.mark.usefixtures("library_in_the_build_folder")
@pytest.mark.parametrize("job", [github_job, gitlab_job])
def test_the_ci_guide_s_job_fails_and_then_passes(job):
    for source in blocks("guides/ci.md", "c"):
        write(re.match(r"/\* (\S+) \*/", source)[1], source)
    make_golden, replay, fix = blocks("guides/ci.md", "sh")
    shell(make_golden)

    assert [shell(job(), status=1).stderr] == blocks("guides/ci.md", "text")
    assert len(ElementTree.parse("results/junit.xml").findall(".//failure")) == 1
    assert "wait-too-short" in Path("results/report.html").read_text()
    assert re.match(r"results/traffic.vtft:\d+: .*\[wait-too-short\]", shell(replay).stderr)

    shell(fix)
    assert shell(job()).stderr == ""

    write("driver.c", Path("driver.c").read_text().replace("y / 6", "y / 7"))
    shell(job(), status=1)
    assert picture("results/splash.diff.png").size == (132, 176)


@pytest.mark.usefixtures("library_in_the_build_folder")
def test_the_panel_driver_s_job_passes_and_then_names_the_cause():
    page = "guides/panel-driver.md"
    shutil.copytree(ROOT / "client/examples", ".", dirs_exist_ok=True)
    assert blocks(page, "c")[0] in Path("ili9341/main_vtft.c").read_text()
    make_golden, job, mistake = blocks(page, "sh")
    shell(make_golden)
    shown = picture(ROOT / "docs/images/example-ili9341.png")
    assert picture("thermostat.png").tobytes() == shown.tobytes()
    assert shown.getpixel((0, 0)) == (16, 20, 33)  # PAPER, through RGB565
    assert shell(job).stderr == ""
    assert [shell(mistake + job, status=1).stderr] == blocks(page, "text")
