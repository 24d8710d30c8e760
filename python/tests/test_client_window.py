"""`show()`: the window in real Chromium, framed by a page on loopback, and a real kernel."""

import html
import re
import time
from pathlib import Path

import numpy as np
import pytest
from blobs import NAMES, blobs, logits_of
from jupyter_client.manager import start_new_kernel
from notebook_page import button, chromium, circle_left_half, serving
from playwright.sync_api import expect

import winnow_coresets as winnow
from winnow_coresets.client import showing

X, TRUE, GIVEN = blobs()
LABELS = NAMES[GIVEN]


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1300, "height": 800}) as context:
        yield context.new_page()


@pytest.fixture
def outputs(monkeypatch, tmp_path):
    """What `show` displays in a notebook on this machine."""
    shown = []
    monkeypatch.setenv("WINNOW_DATA_DIR", str(tmp_path / "app"))
    monkeypatch.setattr(showing, "in_notebook", lambda: True)
    monkeypatch.setattr(showing, "distance", lambda port: None)
    monkeypatch.setattr(showing, "is_in_vs_code", lambda: False)
    monkeypatch.setattr(showing, "can_start_browser", lambda: False)
    monkeypatch.setattr(showing, "_display", shown.append)
    return shown


def address_in(output):
    return html.unescape(re.search(r'(?:src|href)="([^"]+)"', output)[1])


def until(read, wanted):
    deadline = time.monotonic() + 60
    while read() != wanted:
        assert time.monotonic() < deadline, read()
        time.sleep(0.02)


def lassoed_count(window):
    return int(re.sub(r"\D", "", button(window, re.compile("^Lassoed")).text_content()))


def test_the_framed_window_and_python_work_on_one_project(page, outputs, tmp_path):
    # With two features the map is the data itself, so the lasso's rows are known.
    points = np.stack([np.where(np.arange(240) < 100, -9, 9) + X[:, 6] / 9, X[:, 7] / 9], axis=1)
    data = winnow.open(points, LABELS)
    data.show(data.select("random", 33))
    with serving(outputs) as port:
        page.goto(f"http://localhost:{port}")
        window = page.frame_locator("iframe")
        expect(button(window, re.compile(r"^Kept\D*33$"))).to_be_visible()
        assert data.lasso.tolist() == []

        data.relabel([200, 201], "newt")
        legend = window.get_by_role("group", name="Legend")
        expect(button(legend, "newt")).to_be_visible()
        circle_left_half(page, window)
        until(lambda: data.lasso.tolist(), list(range(100)))
        button(legend, "ant").click()
        ants = np.flatnonzero(LABELS[:100] == "ant").tolist()
        until(lambda: data.lasso.tolist(), ants)
        assert lassoed_count(window) == len(ants)
        assert (data.project, (tmp_path / "app").exists()) == (None, False)

        button(window, "Pin out").click()
        until(lambda: data.pins.pinned_out.tolist(), ants)
        assert not set(data.select("random", "50%").indices) & set(ants)

        with pytest.warns(winnow.WinnowWarning, match="work done in the window is in"):
            data.close()
        expect(window.get_by_text("Not saving")).to_be_visible()
    with pytest.warns(winnow.WinnowWarning, match="edited before") as caught:
        winnow.open(points, LABELS).close()
    with pytest.warns(winnow.WinnowWarning, match="newt"):
        again = winnow.open(points, LABELS, project=str(caught[-1].message).split("'")[1])
    assert (again.pins.pinned_out.tolist(), again.edits["row"].tolist()) == (ants, [200, 201])


def test_an_address_works_once_and_frames_only_on_this_machine(browser, page, outputs):
    with winnow.open(X, LABELS) as data, serving(outputs) as port:
        data.show()
        address, token = address_in(outputs[0]), data._opened.link._wire._headers["authorization"]
        assert token.split()[1] not in outputs[0]

        def is_refused(host):
            with page.expect_console_message(lambda each: "frame-ancestors" in each.text):
                page.goto(f"http://{host}:{port}")
            return page.frame_locator("iframe").locator("#root").count() == 0

        assert is_refused("notebook.test")
        outputs.append(re.sub(r"frame=[\w-]+", "frame=guessed", outputs[0]))
        assert is_refused("localhost")

        outputs.pop()
        # The tab that has used the address may load it again.
        for _ in range(2):
            page.goto(f"http://127.0.0.1:{port}")
            expect(button(page.frame_locator("iframe"), "Export")).to_be_visible()
        with browser.new_context() as other:
            stranger = other.new_page()
            stranger.goto(address)
            expect(stranger.get_by_role("alert")).to_contain_text("Call show() again")


@pytest.mark.filterwarnings("ignore:dynamics")
def test_python_follows_the_same_rows_and_refuses_others(page, outputs, tmp_path):
    (tmp_path / "other.csv").write_text("a,b\n" + "".join(f"{x},{y}\n" for x, y in X[:30, :2]))
    with winnow.open(X, LABELS) as data:
        data.drop([4])
        data.compare("kcenter", 30, seeds=1, learner="linear")
        kept = data.select("aum", 25, dynamics=logits_of(TRUE))
        data.show(kept, inline=False)
        page.goto(address_in(outputs[0]))
        expect(page.get_by_text(re.compile("Signals from .*dynamics")).first).to_be_visible()
        first = page.locator(".table-line[data-row]").first
        expect(first).to_have_attribute("data-row", re.compile(f"^({'|'.join(map(str, kept))})$"))
        button(page, "Compare").click()
        expect(page.get_by_role("table").first).to_contain_text(re.compile("k-cent", re.I))

        page.keyboard.press("Control+k")
        page.get_by_role("combobox", name="Command").fill("columns")
        page.keyboard.press("Enter")
        page.get_by_role("dialog").get_by_role("button", name=re.compile("^Open|^Apply")).click()
        expect(page.get_by_role("dialog")).to_be_hidden()
        with pytest.warns(winnow.WinnowWarning, match="opened this data anew"):
            assert data.clean().dropped.tolist() == [4]

        transfer = page.evaluate_handle(
            "(text) => { const all = new DataTransfer();"
            " all.items.add(new File([text], 'other.csv')); return all; }",
            (tmp_path / "other.csv").read_text(),
        )
        page.dispatch_event("body", "drop", {"dataTransfer": transfer})
        button(page, "Open dataset").click()
        expect(page).to_have_title(re.compile("other.csv"))
        for call in (lambda: data.lasso, data.audit, lambda: data.drop(1)):
            with pytest.raises(winnow.ClosedError, match="opened other.csv in place of this"):
                call()


@pytest.mark.parametrize(
    ("variable", "advice"),
    [("SSH_CONNECTION", r"ssh -L (\d+):127.0.0.1:\1"), ("COLAB_RELEASE_TAG", "hosted service")],
)
def test_a_remote_kernel_is_told_what_to_do(variable, advice, monkeypatch):
    monkeypatch.setenv(variable, "yes")
    assert re.search(advice, showing.distance(4321))


def test_a_kernel_shows_the_window_and_survives_an_interrupt():
    paths = [Path(winnow.__file__).parents[1], Path(__file__).parent]
    manager, client = start_new_kernel()
    seen = []

    def run(code, hear=lambda message: None):
        seen.clear()
        hook = lambda message: (seen.append(message["content"]), hear(message["content"]))  # noqa: E731
        return client.execute_interactive(code, output_hook=hook, timeout=60)["content"]

    def interrupt_at_the_bar(content):
        if "%|" in str(content) and sum("%|" in str(each) for each in seen) == 1:
            manager.interrupt_kernel()

    try:
        opened = run(
            f"import sys; sys.path[:0] = {list(map(str, paths))}\n"
            "import winnow_coresets as winnow, blobs\n"
            "data = winnow.open(*blobs.blobs()[::2]); data.show(inline=True)"
        )
        assert opened["status"] == "ok"
        assert any("<iframe" in each.get("data", {}).get("text/html", "") for each in seen)
        long = "data.compare('kcenter', range(10, 150, 5), seeds=100)"
        assert run(long, interrupt_at_the_bar)["ename"] == "KeyboardInterrupt"
        assert run("assert len(data.select('random', 7)) == 7")["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
