"""The README's commands work as printed, and the manual's links lead somewhere."""
import re

import pytest
from PIL import Image

from harness import BIN, BUILD, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.skipif(not (BIN / "vtft-avr").exists(), reason="built without simavr")
def test_the_readme_s_commands_work_as_printed(tmp_path):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/bin").symlink_to(BIN)
    (tmp_path / "build/examples").symlink_to(BUILD / "examples")
    (tmp_path / "client").symlink_to(ROOT / "client")

    usage = (ROOT / "README.md").read_text().split("## Use it")[1]
    examples, mistake = blocks(usage, "sh")
    run("bash", "-o", "pipefail", "-ec", examples, cwd=tmp_path)
    for name, size in [("c", (240, 320)), ("arduino", (240, 320)), ("pi", (240, 240)),
                       ("bench", (128, 160))]:
        with Image.open(tmp_path / f"build/{name}.png") as screen:
            assert screen.size == size and len(set(screen.getdata())) > 2

    result = run("bash", "-ec", examples.splitlines()[0] + "\n" + mistake, cwd=tmp_path)
    assert [result.stderr] == blocks(usage, "text")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert target.resolve() == PAGES[0] or ROOT / "docs" in target.resolve().parents, \
            f"{path} is not installed with the manual"
        assert not anchor or anchor in anchors(target), anchor
    folders = "client|daemon|proto|tests|lib/common|lib/image|lib/emulation"
    for path in re.findall(rf"`((?:{folders})/[\w/.-]*)`", text):
        assert (ROOT / path).exists(), path
    assert page == PAGES[0] or f"({page.relative_to(ROOT)})" in PAGES[0].read_text()
