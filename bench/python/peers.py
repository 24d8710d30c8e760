"""peers.py NAME ARGUMENTS: runs one peer, and prints its time and peak memory as JSON.

A peer's time is that of its call alone: imports, loading and compilation are left out.
"""

import json
import resource
import sys
import time
import warnings

import numpy as np

warnings.simplefilter("ignore")


def logistic_regression(features, labels):
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import cross_val_predict

    x, y = np.load(features), np.load(labels)
    return lambda: cross_val_predict(LogisticRegression(), x, y, cv=5, method="predict_proba")


def umap_learn(features, output):
    from umap import UMAP

    x = np.load(features)
    UMAP().fit(x[:5000])
    return lambda: np.save(output, UMAP().fit_transform(x))


def pandas_csv(path):
    import pandas

    return lambda: pandas.read_csv(path, dtype="float32").to_numpy()


def pycocotools(path):
    from contextlib import redirect_stdout

    from pycocotools.coco import COCO

    def load():
        with redirect_stdout(sys.stderr):
            COCO(path)

    return load


if __name__ == "__main__":
    call = globals()[sys.argv[1]](*sys.argv[2:])
    started, used = time.perf_counter(), time.process_time()
    call()
    seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    used = time.process_time() - used
    print(json.dumps({"seconds": seconds, "processorSeconds": used, "megabytes": megabytes}))
