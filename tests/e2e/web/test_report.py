"""--report in a real browser; --plot and --csv by their parsers."""
import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys

from data_url import picture_of
from harness import BIN, POWER_UP, vtft

SVG = "{http://www.w3.org/2000/svg}"
POWERED = f'include "{POWER_UP}"\n'
PON_LINE = next(number for number, line in enumerate(POWER_UP.read_text().splitlines(), 1)
                if "PON" in line)
# Markup, an entity, both quotes, a formula, a control character and a byte that is not UTF-8.
ODD_NAME = "=<img src=x>&amp;'\",\x01\udcff.vtft"
ODD_NAME_SHOWN = "=<img src=x>&amp;'\",\ufffd\ufffd.vtft"
ODD_NAME_FROM_DAEMON = "=<img src=x>&amp;'\",??.vtft"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def report(script, *flags, status=0, name="test.vtft", encoding="utf-8"):
    """Plays a script into all three files, and returns the JSON."""
    Path(name).write_text(script, encoding=encoding)
    return json.loads(vtft("run", name, "--json", "--report", "r.html", "--plot", "r.svg", "--csv",
                           "r.csv", *flags, status=status, errors="replace").stdout)


def open_report(page):
    page.open(Path("r.html").resolve().as_uri())
    assert page.complaints() == []


def samples():
    with open("r.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def plot_texts():
    return ["".join(text.itertext()) for text in ElementTree.parse("r.svg").iter(SVG + "text")]


def plot_line(rail):
    """The points of a rail's line."""
    path, = (path for path in ElementTree.parse("r.svg").iter(SVG + "path")
             if path.findtext(SVG + "title") == rail)
    return [(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+) ([\d.]+)", path.get("d"))]


def test_a_failed_golden_is_shown_enlarged_with_sharp_pixels(page):
    golden = Image.new("RGB", (132, 176), "white")
    golden.paste("blue", (50, 60, 53, 62))
    golden.save("golden.png")
    report(POWERED + "expect visible\nexpect screen golden.png\n", status=1)
    open_report(page)

    assert page.texts("h1") == ["Failed"]
    assert page.texts(".tally li") == ["1 check failed", "1 check passed"]
    assert "50,60,3,2" in page.shown(".entry")
    assert page.texts(".entry .at") == ["expect screen golden.png"]
    shown = {name: picture_of(url) for name, url in page.each(".entry img", "[e.alt, e.src]")}
    assert shown["Expected"].tobytes() == golden.tobytes()
    assert shown["Actual"].getcolors() == [(132 * 176, (255, 255, 255))]
    assert (6, (255, 0, 0)) in shown["Diff"].getcolors()
    assert (6, (0, 0, 255)) in shown["Expected, close up"].getcolors()

    # On the screen, each pixel is a square of one colour, with no blend between them.
    drawn = page.browser.find_element("css selector", "img[alt=Expected]").screenshot_as_png
    drawn = Image.open(io.BytesIO(drawn)).convert("RGB").crop((4, 4, 260, 348))
    assert sorted(drawn.getcolors()) == [(24, (0, 0, 255)), (256 * 344 - 24, (255, 255, 255))]
    page.click("img[alt=Diff]")
    assert page.each("img[alt=Diff]", "e.width / e.naturalWidth") == [6]


def test_the_report_stands_alone(page):
    report(POWERED + "screenshot first.png\n")
    open_report(page)
    assert page.texts("h1") == ["Passed"]
    assert page.texts("script, link, iframe, object") == []
    assert set(page.each("[src], [href]", "(e.src || e.href).split(',')[0]")) == \
        {"data:image/png;base64"}
    assert not re.search(r"url\(|@import|https?:", Path("r.html").read_text())
    assert page.each("img", "e.alt") == \
        ["The final screen", "Picture 1", "Panel", "Analog", "RAM", "first.png"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "latin-1"])
def test_findings_stand_at_their_source_lines(page, encoding):
    status = report("reset\nwait 10ms\nreg 0x7E 1  # über\nreg 0x05 0xFFFF\n",
                    "--allow", "unknown-register", encoding=encoding)
    open_report(page)
    assert sorted(page.texts(".entry > p")) == sorted(f["message"] for f in status["findings"])
    assert page.texts(".entry.waived .place") == ["test.vtft:3"]
    assert page.texts(".entry.waived .at") == ["reg 0x7E 1  # über"]
    assert set(page.texts(".entry.warning .at")) == {"reg 0x05 0xFFFF"}
    assert page.texts(".reasons li") == status["blank_reasons"] != []


def test_a_script_on_standard_input_is_quoted_too(page):
    vtft("run", "-", "--report", "r.html", stdin="wait 1ms\nexpect visible\n", status=1)
    open_report(page)
    assert page.texts(".entry.error .at") == ["expect visible"]


@pytest.mark.parametrize("name, quoted", [("driver.c", ["reg 0x7E 1"]), ("notes.txt", [])])
def test_of_the_files_that_a_client_names_only_source_code_is_quoted(page, name, quoted):
    Path(name).write_text("reg 0x7E 1\n")
    vtft("exec", "--report", "r.html", "--", BIN / "vtft", "run", name)
    open_report(page)
    assert page.texts(".entry .place") == [f"{name}:1"] and page.texts(".at") == quoted


def test_rails_writes_and_registers(page):
    status = report(POWERED)
    open_report(page)
    write, = (row for row in page.texts("tr:has(.number)") if "PON=1" in row)
    assert f"VGL {status['rails']['VGL']['target']:.2f} V" in write
    assert write.endswith(f"{POWER_UP.name}:{PON_LINE}")
    register, = (text for text in page.texts(".register") if text.startswith("R0Dh"))
    assert all(part in register for part in ("0514h", "VRL=5", "PON=1", "VRH=4"))


@pytest.mark.parametrize("board", ["hd66773r", "hd667p00", "hd66774", "hd66330t", "hd66300t",
                                   "ili9341", "st7735"])
def test_every_board(page, board):
    status = report(f"board {board}\nwait 20ms\n")
    open_report(page)
    rails = list(status["rails"])
    assert page.texts(".rails path") == page.texts("td.rail") == rails != []
    assert page.each("polyline", "e.points.length") == \
        [len(levels) for levels in status["gamma"].values() if levels]
    assert len(page.texts(".register")) >= len(status["registers"])
    assert page.each("html", "e.scrollWidth <= e.clientWidth") == [True]
    assert set(rails) <= set(plot_texts())
    for rail in rails:
        assert float(samples()[-1][rail]) == pytest.approx(status["rails"][rail]["volts"], abs=1e-3)


def test_commands_are_shown_by_name(page):
    report("board ili9341\ncmd 11\nwait 120ms\ncmd 36 48\ncmd 2A 00 01 00 EF\ncmd 29\nwait 50ms\n")
    open_report(page)
    rows = page.each(".register", "Array.from(e.children, part => part.textContent.trim())")
    assert ["11h", "SLPOUT", "", ""] in rows
    assert ["2Ah", "CASET", "00 01 00 EF"] in [row[:3] for row in rows]
    madctl, = (row for row in rows if row[1] == "MADCTL")
    assert madctl[2] == "48" and {"MX=1", "MY=0", "BGR=1"} <= set(madctl[3].split())
    assert "11h SLPOUT" in page.shown("tr:has(.number)")


def test_the_screen_stands_beside_the_verdict(page):
    report(POWERED + "reg 0x21 0\nindex 0x22\nfill 0xF800 23232\n")
    open_report(page)
    (url, screen), = page.each(".verdict img", "[e.src, e.getBoundingClientRect()]")
    verdict, = page.each("h1", "e.getBoundingClientRect()")
    assert picture_of(url).getcolors() == [(132 * 176, (255, 0, 0))]
    assert screen["top"] < verdict["top"] < verdict["bottom"] < screen["bottom"] < 400


def test_writes_that_move_no_rail_are_left_to_the_samples(page):
    report(POWERED + "reg 0x30 0x0101\nreg 0x0D 0x0513\n")
    open_report(page)
    rows = page.texts("tr:has(.number)")
    assert not any("R30h" in row or "unchanged" in row for row in rows) and "VRH=3" in rows[-1]
    assert page.texts(".number") == [str(number + 1) for number in range(len(rows))]
    assert any("R30h" in row["cause"] for row in samples())


def test_the_slider_shows_a_flash_of_noise_with_its_time_and_findings(page):
    def on_show():
        url, = filter(None, page.each(".still img", "e.checkVisibility() && e.src"))
        cursor, = filter(None, page.each(".cursor i",
                                         "e.checkVisibility() && e.getBoundingClientRect()"))
        return len(picture_of(url).getcolors(1 << 16)), cursor

    never_cleared = POWER_UP.read_text().replace("fill 0xFFFF 23232", "")
    report(never_cleared + "wait 40ms\nreg 0x7E 0\nindex 0x22\nfill 0xF800 23232\nwait 90ms\n")
    open_report(page)
    colours, last_cursor = on_show()
    assert colours == 1

    stop, = page.browser.find_elements("css selector", ".stop.warning")
    ActionChains(page.browser).move_to_element(stop).perform()
    colours, cursor = on_show()
    mark, = page.each(".mark", "e.getBoundingClientRect()")
    chart, = page.each(".film .chart", "e.getBoundingClientRect()")
    assert colours > 10000 and "unknown-register" in page.shown(".caption")
    assert chart["left"] < cursor["left"] < mark["left"] + mark["width"] / 2 < cursor["right"]
    assert cursor["left"] < last_cursor["left"] and chart["top"] < cursor["top"] < chart["bottom"]

    heading = page.browser.find_element("css selector", "section:has(.film) h2")
    ActionChains(page.browser).click().move_to_element(heading).perform()
    assert on_show() == (colours, cursor)
    ActionChains(page.browser).send_keys(Keys.ARROW_LEFT).perform()
    assert page.shown(".caption").split()[:3] == ["1", "of", str(len(page.texts(".stop")))]
    assert on_show()[0] == 1


def test_a_thinned_film_says_so(page):
    dots = "".join(f"data {number}\nwait 1frames\n" for number in range(1200))
    report(POWERED + "reg 0x21 0\nindex 0x22\n" + dots)
    open_report(page)
    assert 250 < len(page.texts(".stop")) <= 1000
    assert any("thinned" in note for note in page.texts(".note"))


def test_an_exec_that_fails_says_why(page):
    vtft("exec", "--report", "r.html", "--", "sh", "-c", f"'{BIN}/vtft-example'; exit 7", status=1)
    open_report(page)
    assert page.texts("h1") == ["Failed"] and "7" in page.shown(".entry.error")
    assert page.texts("tr:has(.number)") != []


def test_users_text_stays_text(page):
    line = "reg 0x03 0x000C # </code></pre><h1>&lt;"
    report(f"reset\n{line}\nwait 5ms\nexpect visible\n", name=ODD_NAME, status=1)
    open_report(page)
    assert page.texts("h1") == ["Failed"] and page.texts("img[src=x]") == []
    assert page.browser.title == f"Failed: {ODD_NAME_SHOWN}"
    assert f"{ODD_NAME_SHOWN}:4" in page.texts(".place")
    assert line in page.texts(".source code")
    assert any(text.endswith(f"{ODD_NAME_FROM_DAEMON}:2") for text in plot_texts())
    assert "'" + ODD_NAME_FROM_DAEMON in [row["file"] for row in samples()]


def test_the_samples_show_a_ramp_inside_one_wait():
    status = report(POWERED)
    rows = samples()
    times = [int(row["time_ns"]) for row in rows]
    assert times == sorted(times) and times[-1] == status["time_ns"]
    start, = (at for at, row in enumerate(rows) if "PON=1" in row["cause"])
    assert rows[start]["line"] == str(PON_LINE)
    ramp = [float(row["VGL"]) for row in rows[start:start + 10]]
    assert ramp == sorted(set(ramp), reverse=True) and ramp[-1] > float(rows[start]["VGL_target"])


def test_the_plot_is_to_scale():
    rails = report(POWERED)["rails"]
    zero, high, low = plot_line("VGL")[0][1], plot_line("VGH")[-1][1], plot_line("VGL")[-1][1]
    assert high < zero < low
    assert (zero - high) / (zero - low) == \
        pytest.approx(rails["VGH"]["volts"] / rails["VGL"]["volts"], rel=0.01)
    assert any("PON=1" in text for text in plot_texts())


def test_a_long_wait_does_not_squeeze_the_power_up():
    report(POWERED + "wait 36000s\npower off\nwait 100ms\n", status=None)
    assert any("not drawn" in text for text in plot_texts())
    assert len({round(x) for x, _ in plot_line("VGH")}) > 50


def test_a_long_run_stays_small_and_says_what_it_left_out(page):
    swing = "reg 0x0D 0x0511\nwait 70ms\nreg 0x0D 0x0514\nwait 70ms\nexpect blank\n"
    status = report(POWERED + swing * 1000, status=1)
    open_report(page)
    assert "1000 checks failed" in page.texts(".tally li")
    assert "800 more failed checks left out." in page.texts(".note")
    assert len(page.texts(".number")) == 200
    assert Path("r.html").stat().st_size < 1_000_000 and Path("r.svg").stat().st_size < 500_000

    rows = samples()
    missed = sum(int(row["missed"]) for row in rows)
    assert len(rows) <= 131072 and f"{missed} samples left out." in page.texts(".note")
    assert (rows[0]["time_ns"], rows[-1]["time_ns"]) == ("0", str(status["time_ns"]))
