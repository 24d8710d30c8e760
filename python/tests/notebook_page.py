"""Chromium, and a page on loopback that stands for a notebook."""

import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

_FINDER = Path(__file__).parents[2] / "scripts" / "set-up" / "chromium.mjs"
_PRINT_CHROMIUM = "console.log(await (await import(process.argv[1])).findChromium())"
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    # Another name for this machine, which the window must not take for a local page.
    "--host-resolver-rules=MAP notebook.test 127.0.0.1",
]
_PATIENCE_MS = 60_000


@contextmanager
def chromium():
    words = ["node", "--input-type=module", "-e", _PRINT_CHROMIUM, _FINDER.as_uri()]
    program = subprocess.run(words, capture_output=True, check=True, text=True).stdout.strip()
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_FLAGS)


@contextmanager
def serving(outputs):
    """Gives the port of a page that shows the last of `outputs`."""

    class Page(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("content-type", "text/html")
            self.end_headers()
            self.wfile.write(f"<!doctype html>{outputs[-1]}".encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Page) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield server.server_port
        server.shutdown()


def button(window, name):
    return window.get_by_role("button", name=name, exact=isinstance(name, str))


def circle_left_half(page, window):
    button(window, "Lasso (or hold Shift)").click()
    box = window.get_by_role("application").bounding_box()
    for at, (across, down) in enumerate([(0.02, 0.12), (0.6, 0.12), (0.6, 0.9), (0.02, 0.9)]):
        page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=4)
        if at == 0:
            page.mouse.down()
    page.mouse.up()
