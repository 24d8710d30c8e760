"""client.py [ROWS]: what the Python client adds to the command, as JSON.

Each case selects 10% at random from ROWS x 128 float32 values with labels, in a process of its own
and with no cache. Processor seconds are of the whole tree of processes.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

sys.path.insert(0, str(Path(__file__).parents[2] / "python" / "src"))
from winnow_coresets._engine import engine_command

REPEATS = 3
Figures = dict[str, float]


def tree_seconds() -> float:
    tree = [psutil.Process(), *psutil.Process().children(recursive=True)]
    return float(sum(sum(each.cpu_times()[:4]) for each in tree))


def measure(case: str, folder: Path) -> Figures:
    files = [folder / "x.npy", folder / "y.npy"]
    given = [np.load(file) for file in files] if case == "array" else files
    figures: Figures = {}
    started = time.perf_counter(), tree_seconds()

    def note(stage: str) -> None:
        nonlocal started
        now = time.perf_counter(), tree_seconds()
        figures.update({stage: now[0] - started[0], f"{stage} cpu": now[1] - started[1]})
        started = now

    if case == "command":
        flags = ["-m", "random", "-b", "10%", "--no-cache", "-o", str(folder / "kept.npy")]
        words = [*engine_command(), "select", str(files[0]), "--labels", str(files[1]), *flags]
        subprocess.run(words, check=True, capture_output=True)
        note("whole")
        return figures
    from winnow_coresets import open as open_data

    note("import")
    with open_data(*given, cache=False) as data:
        note("open")
        data.select("random", "10%")
        note("select")
        data.select("random", "5%")
        note("select again")
    return figures


def main(rows: int) -> None:
    random = np.random.default_rng(0)
    runs: dict[str, list[Figures]] = {"command": [], "path": [], "array": []}
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "x.npy"), random.standard_normal((rows, 128), dtype=np.float32))
        np.save(Path(folder, "y.npy"), random.integers(0, 10, rows))
        environment = {**os.environ, "WINNOW_DATA_DIR": folder}
        for _ in range(REPEATS):
            for case, found in runs.items():
                words = [sys.executable, __file__, case, folder]
                found.append(json.loads(subprocess.check_output(words, env=environment)))
    medians = {
        case: {name: round(statistics.median(run[name] for run in found), 3) for name in found[0]}
        for case, found in runs.items()
    }
    print(json.dumps(medians))


if len(sys.argv) == 3:
    print(json.dumps(measure(sys.argv[1], Path(sys.argv[2]))))
else:
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
