"""No process and no temporary file outlives its dataset, and Ctrl-C ends only the call."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest
from blobs import blobs
from torch.utils.data import DataLoader

import winnow_coresets as winnow

X, _, GIVEN = blobs()
PATIENCE = 60
OPEN = """
import os, sys, time, winnow_coresets as winnow
from blobs import blobs
x, _, y = blobs()
data = winnow.open(x, y, progress=True)
"""

pytestmark = pytest.mark.skipif(os.name == "nt", reason="It uses signals and fork.")


def eventually(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def engine_of(data):
    server = psutil.Process(data._opened.link._process._child.pid)
    return [server, *server.children()]


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """Where engines that are started from here on keep their files."""
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


@pytest.fixture
def script(temporary):
    """Starts Python in a process group of its own, as a shell does. Gives it once it has opened."""
    started = []

    def start(body):
        paths = os.pathsep.join([str(Path(winnow.__file__).parents[1]), str(Path(__file__).parent)])
        child = subprocess.Popen(
            [sys.executable, "-u", "-c", f"{OPEN}print('open'); input()\n{body}"],
            env={**os.environ, "PYTHONPATH": paths},
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
            text=True,
            start_new_session=True,
            # A shell's background job would pass on that it ignores Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append((child, threading.Timer(PATIENCE, child.kill)))
        started[-1][1].start()
        assert child.stdout.readline() == "open\n", child.stderr.read()
        engine = psutil.Process(child.pid).children(recursive=True)
        assert len(engine) == 2 and list(temporary.iterdir())
        print(file=child.stdin, flush=True)
        return child, engine

    yield start
    for child, watchdog in started:
        watchdog.cancel()
        with child:
            child.kill()


def test_datasets_end_apart_by_closing_or_collection(temporary, monkeypatch):
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, "not a proxy")
    first, second = winnow.open(X, GIVEN), winnow.open(X[:100])
    engines = engine_of(first), engine_of(second)
    # These workers are forked with both datasets in hand, and outlive the first.
    loader = DataLoader(
        range(4), num_workers=1, persistent_workers=True, multiprocessing_context="fork"
    )
    assert len(list(loader)) == 4
    first.close()
    eventually(lambda: not any(map(is_alive, engines[0])))
    with pytest.raises(winnow.ClosedError, match="has been closed"):
        first.select("random", 5)

    del loader
    kept = second.select("random", 5)
    del second
    assert len(kept.reasons()) == 95
    del kept
    assert list(temporary.iterdir()) == []
    eventually(lambda: not any(map(is_alive, engines[1])))


def test_a_failed_open_leaves_nothing(temporary):
    before = set(psutil.Process().children())
    with pytest.raises(winnow.InputError, match="^data holds no rows"):
        winnow.open(X[:0])
    with pytest.raises(winnow.UsageError, match="^threads cannot be '0'"):
        winnow.open(X, threads=0)
    assert (set(psutil.Process().children()) - before, list(temporary.iterdir())) == (set(), [])


def test_a_killed_worker_starts_again_and_a_killed_server_is_reported(temporary):
    data = winnow.open(X, GIVEN)
    data.drop([3])
    server, worker = engine_of(data)
    worker.kill()
    eventually(lambda: not worker.is_running())
    assert data.clean().dropped.tolist() == [3]
    server.kill()
    with pytest.raises(winnow.EngineError, match="has stopped"):
        data.clean()
    assert (data.closed, list(temporary.iterdir())) == (True, [])


def test_kill_9_leaves_nothing_though_a_forked_child_lives_on(script, temporary):
    child, engine = script("if os.fork() == 0: print('forked'); sys.stdin.read()\ntime.sleep(99)")
    assert child.stdout.readline() == "forked\n"
    [fork] = set(psutil.Process(child.pid).children()) - set(engine)
    child.kill()
    eventually(lambda: not any(map(is_alive, engine)))
    assert is_alive(fork) and list(temporary.iterdir()) == []
    fork.kill()


def test_ctrl_c_cancels_the_call_and_an_exception_leaves_nothing(script, temporary):
    child, engine = script(
        "if os.fork() == 0: sys.exit()\n"
        "os.wait(); print('comparing', file=sys.stderr)\n"
        "try: data.compare(['kcenter', 'ccs'], range(10, 150, 5), seeds=100)\n"
        "except KeyboardInterrupt: print(len(data.select('random', 7)))\n"
        "input(); 1 / 0"
    )
    drawn = ""
    while "%|" not in drawn.partition("comparing")[2]:
        drawn += child.stderr.read(1) or pytest.fail(drawn)
    os.killpg(child.pid, signal.SIGINT)
    assert child.stdout.readline() == "7\n", child.stderr.read()
    eventually(lambda: engine[1].cpu_percent(0.3) == 0)
    assert "ZeroDivisionError" in child.communicate("\n")[1]
    assert list(temporary.iterdir()) == []
    eventually(lambda: not any(map(is_alive, engine)))
