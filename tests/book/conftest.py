import functools
import os
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from scripts.notebooks import ROOT


@pytest.fixture(scope="module")
def browser():
    # The shell draws no window around a page, which is more than half of the work of opening one.
    names = ["chromium-headless-shell", "chromium", "google-chrome", "chromium-browser"]
    found = map(shutil.which, names)
    program = os.environ.get("CHROMIUM") or next(filter(None, found), None)
    if program is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("no Chromium or Chrome on PATH, and CHROMIUM does not name one")
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=program, args=flags)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def serve():
    """Serve a folder on loopback, and return its address."""
    servers = []

    def serve(folder):
        handler = functools.partial(QuietHandler, directory=folder)
        servers.append(server := ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        return f"http://127.0.0.1:{server.server_port}/"

    yield serve
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="session")
def build():
    """The folder that `make book` wrote."""
    assert (ROOT / "_build/html/index.html").exists(), "run `make book` first"
    return ROOT / "_build"
