import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

CHROMIUM_FLAGS = [
    "--headless", "--window-size=1400,1000", "--disable-gpu", "--disable-dev-shm-usage",
    # Nothing leaves this machine.
    "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="session")
def chromium():
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver) and not os.environ.get("CI"):
        pytest.skip("no chromium and chromedriver on PATH")
    assert program and driver, "these tests need chromium and chromedriver on PATH"
    options = webdriver.ChromeOptions()
    options.binary_location = program
    # Chromium will not start as root with its sandbox on.
    for flag in CHROMIUM_FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(driver), options=options) as browser:
        yield browser


class Page:
    """Each look is one script, since the live page replaces its elements at any moment."""

    def __init__(self, browser):
        self.browser = browser

    def open(self, url):
        self.browser.get(url)

    def each(self, selector, expression):
        """A JavaScript expression's value for each element `e` that matches."""
        return self.browser.execute_script(
            f"return Array.from(document.querySelectorAll(arguments[0]), e => {expression})",
            selector)

    def texts(self, selector):
        return self.each(selector, "e.textContent.trim()")

    def shown(self, selector="body"):
        """The text that a person can see."""
        return "\n".join(self.each(selector, "e.checkVisibility() ? e.innerText : ''"))

    def click(self, selector):
        self.browser.find_element("css selector", selector).click()

    def complaints(self):
        """What the console has logged since the last call, blocked resources included."""
        return [entry["message"] for entry in self.browser.get_log("browser")]


@pytest.fixture
def page(chromium):
    page = Page(chromium)
    page.complaints()
    yield page
    page.open("about:blank")
