"""A freshly built site, served under a sub-path, and a real Chromium to read it."""

import functools
import http.server
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tools.book import ROOT
from tools.pdf import NO_CHROMIUM, chromium

pytest.register_assert_rewrite("tests.site.inspections")

# A page may take over Playwright's five seconds to open on a busy machine, and no test is of speed.
expect.set_options(timeout=60_000)

DESK = {"width": 1280, "height": 900}
SWITCHES = [
    # No request leaves the machine. To intercept them instead would turn off the browser's cache.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    # Or it emulates a graphics card, and starts three more processes for each window.
    "--disable-gpu",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,"
    "PaintHolding,AvoidUnnecessaryBeforeUnloadCheckSync",  # from Playwright's list, which this ends
]


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """`make test` builds it beforehand, and names it in RELCORE_SITE."""
    if built := os.environ.get("RELCORE_SITE"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("site")
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "-W", "-n", "-q"]
    subprocess.run([*command, "--path-output", folder], check=True)
    return folder / "_build" / "html"


@pytest.fixture(scope="session")
def address(site):
    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    handler = functools.partial(Quiet, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture(scope="package")
def browser():
    if (found := chromium()) is None:
        pytest.skip(NO_CHROMIUM)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=SWITCHES)


def watched(browser):
    """A page that records its `faults`: script errors, missing files and outside requests."""
    page = browser.new_page(viewport=DESK)
    page.faults = []

    def note(request):
        if re.match(r"https?://(?!127\.0\.0\.1:)", request.url):
            page.faults.append(f"outside request: {request.url}")

    page.on("request", note)
    page.on("pageerror", lambda error: page.faults.append(f"script error: {error}"))
    page.on("response", lambda r: r.status >= 400 and page.faults.append(f"{r.status}: {r.url}"))
    return page


@pytest.fixture
def page(browser):
    with watched(browser) as page:
        yield page


@pytest.fixture(scope="module")
def kept_page(browser):
    with watched(browser) as page:
        yield page


@pytest.fixture
def reader(kept_page):
    """For tests that store nothing and each go to a new address: one tab, whose caches are warm."""
    kept_page.set_viewport_size(DESK)
    kept_page.emulate_media(color_scheme="light")
    kept_page.faults.clear()
    return kept_page
