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
from filelock import FileLock
from playwright.sync_api import sync_playwright

from tools.book import ROOT
from tools.pdf import NO_CHROMIUM, chromium

pytest.register_assert_rewrite("tests.site.inspections")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """RELCORE_SITE names a site that is already built, to save time while working on a test."""
    if built := os.environ.get("RELCORE_SITE"):
        return Path(built).resolve()
    # Parallel workers have their folders side by side. The first to come builds for all.
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "site"
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "-W", "-n"]
    failure = folder.with_suffix(".failure")
    with FileLock(folder.with_suffix(".lock")):
        if not failure.exists():
            run = subprocess.run([*command, "--path-output", folder], capture_output=True)
            failure.write_bytes(run.stdout[-3000:] + run.stderr[-3000:] if run.returncode else b"")
    assert not failure.read_bytes(), failure.read_text(errors="replace")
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
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def page(browser):
    """A page that records its `faults`: script errors, missing files and outside requests."""
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.faults = []

    def refuse(route):
        page.faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), refuse)
    page.on("pageerror", lambda error: page.faults.append(f"script error: {error}"))
    page.on("response", lambda r: r.status >= 400 and page.faults.append(f"{r.status}: {r.url}"))
    yield page
    page.close()
