"""own_model.py NAME ARGUMENTS: the network of the `ownModel` suite. It prints JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from convnet import read_pixels, train
from photos import read_lines

sys.path.insert(0, str(Path(__file__).parents[2] / "python" / "src"))


def record(pictures: str, listing: str, folder: str) -> None:
    """Trains on `listing`, whose lines are a file and a label, and records the run in `folder`."""
    from winnow_coresets import Recorder

    files, given = zip(*(line.split(",") for line in read_lines(listing)), strict=True)
    classes, labels = np.unique(given, return_inverse=True)
    pixels = read_pixels([Path(pictures, file) for file in files])
    with Recorder(folder, len(files), classes=classes, overwrite=True) as recorder:
        train(pixels, labels, 0, recorder)


def rank_correlation(first: str, second: str) -> float:
    """Spearman's, between two JSON lists."""
    from scipy.stats import spearmanr

    return float(spearmanr(json.loads(first), json.loads(second)).statistic)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
