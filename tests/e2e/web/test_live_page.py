"""vtft view: its server by plain HTTP, and its page in a real browser."""
import http.client
import json
import signal
import socket
import subprocess
from urllib.parse import urlsplit

import pytest
from PIL import Image

from data_url import picture_of
from harness import BIN, POWER_UP, Daemon, vtft, wait_until

WHITE, RED = (255, 255, 255), (255, 0, 0)
FILL_RED = f"reg 0x21 0\nindex 0x22\nfill 0xF800 {132 * 176}\n"


class Viewer:
    def __init__(self, address, *flags):
        self.process = subprocess.Popen(
            [BIN / "vtft", "view", "--connect", address, "--port", "0", *flags],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
        with self.process.stdout:
            self.url = self.process.stdout.readline().strip()
        self.port = urlsplit(self.url).port
        assert self.port

    def status_of(self, path, method="GET", **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, path, headers=headers)
        status = connection.getresponse().status
        connection.close()
        return status

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        assert self.process.wait(60) == 0


@pytest.fixture
def start_viewer():
    started = []

    def start(*arguments):
        started.append(Viewer(*arguments))
        return started[-1]

    yield start
    for viewer in started:
        if viewer.process.returncode is None:
            viewer.stop()


def play(daemon, script):
    daemon.vtft("run", "-", "--display", "lcd", stdin=script)


def create_lit_display(daemon):
    daemon.vtft("create", "lcd")
    daemon.vtft("run", POWER_UP, "--display", "lcd")


def screen(page):
    """The picture on show, or None."""
    url, = page.each("#screen", "e.checkVisibility() && e.src")
    return picture_of(url) if url else None


def wait_for_colour(page, colour):
    wait_until(lambda: (now := screen(page)) and now.getcolors() == [(132 * 176, colour)])


def wait_for_text(page, selector, text):
    wait_until(lambda: text in page.shown(selector))


# ---- The server ----

def test_only_loopback_names_are_served(daemon, start_viewer):
    viewer = start_viewer(daemon.address)
    for host in ("localhost", f"127.0.0.1:{viewer.port}", "LocalHost:8080", "[::1]:1"):
        assert viewer.status_of("/", Host=host) == 200
    for host in ("", "other.test", "localhost.other.test", "127.0.0.1.test:80", "localhost:1@a"):
        assert viewer.status_of("/", Host=host) == viewer.status_of("/status", Host=host) == 403


def test_it_listens_on_loopback_alone(daemon, start_viewer):
    port = start_viewer(daemon.address).port
    listening = []
    with open("/proc/net/tcp") as table:
        for _, local, _, state, *_ in map(str.split, table):
            if local.endswith(f":{port:04X}") and state == "0A":
                listening.append(local.split(":")[0])
    assert listening == [f"{socket.htonl(0x7F000001):08X}"]


def test_other_requests_are_refused(daemon, start_viewer):
    viewer = start_viewer(daemon.address)
    assert viewer.status_of("/", "POST") == 405
    assert viewer.status_of("/../live.js") == viewer.status_of("/nothing") == 404
    assert viewer.status_of("/frames?view=side") == 400
    assert viewer.status_of("/status", **{"Sec-Fetch-Site": "cross-site"}) == 403
    assert viewer.status_of("/status", "HEAD") == 200
    viewer.stop(signal.SIGINT)


def test_a_bad_start_says_why(daemon, socket_folder):
    vtft("view", "--connect", f"unix:{socket_folder}/none.sock", status=3)
    assert "typo" in daemon.vtft("view", "--display", "typo", status=3).stderr
    assert "65535" in daemon.vtft("view", "--port", "65536", status=2).stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in daemon.vtft("view", "--port", taken.getsockname()[1], status=2).stderr


# ---- The page ----

def test_the_page_follows_a_display(daemon, start_viewer, page, tmp_path):
    page.open(start_viewer(daemon.address).url)
    wait_for_text(page, "#notice", "no displays yet")
    daemon.vtft("create", "lcd")
    wait_for_text(page, "#blank .card", "Why the screen is blank")

    daemon.vtft("run", POWER_UP, "--display", "lcd")
    play(daemon, FILL_RED + "reg 0x7E 1\n")
    wait_for_colour(page, RED)
    wait_for_text(page, "#findings .card", "unknown-register")
    wait_for_text(page, "#causes .card", "PON=1")
    wait_for_text(page, "#registers .card", "DTE=1")
    assert page.shown("#blank .card") == "" and "VGH" in page.texts("#chart .rails path")
    assert page.each("#screen", "[e.width, getComputedStyle(e).imageRendering]") == \
        [[3 * 132, "pixelated"]]

    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                 {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.click("#download")
    saved = tmp_path / "lcd-panel.png"
    wait_until(lambda: saved.exists() and saved.stat().st_size)
    assert Image.open(saved).convert("RGB").tobytes() == screen(page).tobytes()
    assert page.complaints() == []


def subscribers(daemon):
    return json.loads(daemon.vtft("stats", "--json").stdout)["subscribers"]


def test_a_closed_page_lets_go_of_the_display(daemon, start_viewer):
    daemon.vtft("create", "lcd")
    with socket.create_connection(("127.0.0.1", start_viewer(daemon.address).port)) as browser:
        browser.sendall(b"GET /status?display=lcd HTTP/1.1\r\nHost: localhost\r\n\r\n")
        wait_until(lambda: subscribers(daemon) == 1)
    wait_until(lambda: subscribers(daemon) == 0)


@pytest.mark.parametrize("kind, count, streams", [("window", 6, 6), ("tab", 8, 1)])
def test_many_pages_load_at_once(daemon, start_viewer, page, kind, count, streams):
    daemon.vtft("create", "lcd")
    play(daemon, FILL_RED)
    url = start_viewer(daemon.address, "--display", "lcd").url
    browser, first = page.browser, page.browser.current_window_handle
    try:
        for number in range(count):
            if number:
                browser.switch_to.new_window(kind)
            page.open(url)
            wait_for_colour(page, WHITE)
        wait_until(lambda: subscribers(daemon) == streams)
        page.click("label:has([value=ram])")
        wait_for_colour(page, RED)
    finally:
        for handle in set(browser.window_handles) - {first}:
            browser.switch_to.window(handle)
            browser.close()
        browser.switch_to.window(first)
    daemon.vtft("run", POWER_UP, "--display", "lcd")
    wait_for_text(page, "#registers .card", "DTE=1")


def test_another_view_keeps_the_rails_history(daemon, start_viewer, page):
    daemon.vtft("create", "lcd")
    page.open(start_viewer(daemon.address, "--display", "lcd").url)
    wait_for_colour(page, WHITE)
    daemon.vtft("run", POWER_UP, "--display", "lcd")
    play(daemon, "reg 0x07 0x0033\n" + FILL_RED)
    wait_for_text(page, "#causes .card", "PON=1")
    page.click("label:has([value=ram])")
    wait_for_colour(page, RED)
    play(daemon, "reg 0x0D 0x0513\n")
    wait_for_text(page, "#causes .card", "VRH=3")
    assert "PON=1" in page.shown("#causes .card")


def test_choosing_a_view_and_a_display(daemon, start_viewer, page):
    daemon.vtft("create", "a-vga", "--board", "hd66330t")
    daemon.vtft("create", "lcd")
    play(daemon, FILL_RED)
    page.open(start_viewer(daemon.address, "--display", "lcd").url)
    wait_for_colour(page, WHITE)
    page.click("label:has([value=ram])")
    wait_for_colour(page, RED)

    # That board has no RAM, so the page goes back to the panel.
    wait_until(lambda: page.texts("option[value=a-vga]"))
    page.click("option[value=a-vga]")
    wait_until(lambda: (now := screen(page)) and now.size == (640, 480))
    assert page.each("#views input", "[e.checked, e.disabled]") == \
        [[True, False], [False, False], [False, True]]
    assert page.browser.current_url.endswith("?display=a-vga&view=panel")


def test_it_says_what_has_gone_and_recovers(daemon, start_viewer, page):
    create_lit_display(daemon)
    play(daemon, FILL_RED)
    viewer = start_viewer(daemon.address)
    page.open(viewer.url)
    wait_for_colour(page, RED)

    daemon.stop(signal.SIGKILL)
    wait_for_text(page, "#notice", "The daemon has gone away")
    assert page.shown("#state") == "Disconnected" and screen(page).getpixel((0, 0)) == RED

    successor = Daemon(daemon.socket.parent)
    try:
        wait_for_text(page, "#notice", "This display is not there")
        create_lit_display(successor)
        wait_for_colour(page, WHITE)
        wait_for_text(page, "#state", "Live")
        assert page.shown("#notice") == ""
        successor.vtft("destroy", "lcd")
        wait_for_text(page, "#notice", "This display is not there")
    finally:
        successor.stop()
    viewer.stop()
    wait_for_text(page, "#notice", "vtft view has stopped")


def test_a_remote_daemon_and_users_text(start_daemon, start_viewer, page, tmp_path):
    token = tmp_path / "token"
    token.write_text("0123456789abcdef0123456789abcdef\n")
    token.chmod(0o600)
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0", "--token-file", token)
    address, = (address for address in daemon.addresses if address.startswith("tcp:"))
    daemon.vtft("create", "lcd", "--token-file", token)
    script = tmp_path / "<img src=x>.vtft"
    script.write_text("reg 0x7E 1\n")
    daemon.vtft("run", script, "--display", "lcd", "--token-file", token)

    viewer = start_viewer(address, "--token-file", token)
    page.open(viewer.url)
    wait_for_text(page, "#findings .card", "<img src=x>.vtft:1")
    assert page.shown("#address") == address
    page.open(viewer.url + "?display=<img src=x>")
    wait_for_text(page, "#notice", "This display is not there")
    assert page.texts("option:checked") == ["<img src=x>"] and page.texts("img[src=x]") == []
