"""array_files.py FOLDER: saves one small data set in every way that torch, h5py and scipy can.

`expected.json` gives, for each file, the rows and labels that Winnow should find in it.
"""

import json
import os
import sys
from collections import OrderedDict
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.sparse
import torch

FOLDER = Path(sys.argv[1])
X = np.random.default_rng(0).normal(size=(12, 5)).astype("float32")
Y = np.arange(12) % 3
NAMES = [["cat", "déjà vu", "ox"][label] for label in Y]
PICTURES = np.random.default_rng(1).integers(0, 256, size=(12, 8, 9, 3), dtype="uint8")
SPARSE = np.where(X > 0.5, X, 0).astype("float64")
expected: dict[str, Any] = {}


def path_for(name: str, rows: Any, labels: Any = None, test: int = 0) -> str:
    expected[name] = {
        "rows": np.asarray(rows, dtype="float32").reshape(len(rows), -1).tolist(),
        "labels": None if labels is None else [str(label) for label in labels],
        "test": test,
    }
    return str(FOLDER / name)


class Payload:
    """Makes a folder when it is unpickled, which shows whether a reader runs code."""

    def __reduce__(self) -> Any:
        return os.mkdir, (str(FOLDER / "ran"),)


def save_torch() -> None:
    x, y = torch.from_numpy(X), torch.from_numpy(Y)
    both = torch.cat([x, y[:, None]], dim=1)
    pictures = torch.from_numpy(PICTURES).permute(0, 3, 1, 2)
    splits = {"train": {"x": x[:8], "y": y[:8]}, "test": {"x": x[8:], "y": y[8:]}}
    cases: dict[str, tuple[Any, ...]] = {
        "bare": (x, X),
        "parameter": (torch.nn.Parameter(x), X),
        "dictionary": (OrderedDict(embeddings=x.double(), labels=y, epoch=3), X, Y),
        "tuple": ((x, y.to(torch.uint8)), X, Y),
        "dataset": (torch.utils.data.TensorDataset(x, y), X, Y),
        "half": ({"x": x.half(), "y": y.int()}, x.half().float(), Y),
        "bfloat16": ({"x": x.bfloat16(), "y": y.short()}, x.bfloat16().float(), Y),
        "transposed": (x.T.contiguous().T, X),
        "shared": ({"x": both[:, :5], "y": both[:, 5]}, X, Y),
        "stepped": (x[1::2, 1::2], X[1::2, 1::2]),
        "permuted": (pictures, pictures),
        "splits": (splits, X, Y, 4),
        "nested-tuples": (((x[:8], y[:8]), (x[8:], y[8:])), X, Y, 4),
        "lists": ({"features": list(x), "labels": NAMES}, X, NAMES),
        "pairs": (list(zip(x, y, strict=True)), X, Y),
        "records": ([{"vector": x[row], "label": Y[row]} for row in range(12)], X, Y),
        "numpy": ({"x": np.asfortranarray(X), "labels": np.array(NAMES)}, X, NAMES),
        "objects": ({"x": X.astype(">f8"), "labels": np.array(NAMES, dtype=object)}, X, NAMES),
    }
    for name, (value, *rest) in cases.items():
        torch.save(value, path_for(f"{name}.pt", *rest))
        legacy = path_for(f"legacy-{name}.pth", *rest)
        torch.save(value, legacy, _use_new_zipfile_serialization=False)
    torch.save({"x": X, "y": y.to(torch.uint16)}, path_for("newest.pt", X, Y), pickle_protocol=5)
    many = x.repeat(4, 1)
    torch.save({f"p{at}": row for at, row in enumerate(many)}, path_for("by-id.pt", many))

    model = torch.nn.Sequential(torch.nn.Linear(5, 3))
    torch.save({"x": x, "payload": Payload()}, FOLDER / "payload.pt")
    torch.save(model, FOLDER / "module.pt")
    torch.save({"model": model.state_dict()}, FOLDER / "weights.pt")
    torch.save(x.to(torch.complex64), FOLDER / "complex.pt")


def save_hdf5() -> None:
    with h5py.File(path_for("plain.h5", X, Y), "w") as file:
        file["x"], file["y"], file["version"] = X, Y, 2
    with h5py.File(path_for("packed.hdf5", X, NAMES), "w", libver="latest") as file:
        file.create_dataset("set/x", data=X.astype(">f8"), compression="gzip", shuffle=True)
        file["set/labels"] = NAMES
    half = X.astype("float16")
    with h5py.File(path_for("half.h5", half, NAMES), "w", userblock_size=1024) as file:
        file["x"], file["labels"] = half, np.array([name.encode() for name in NAMES])
    with h5py.File(path_for("bytes.h5", X, NAMES), "w") as file:
        file["x"], file["labels"] = X, [name.encode() for name in NAMES]
    with h5py.File(path_for("splits.h5", PICTURES, Y % 2, 4), "w") as file:
        for split, rows in {"train": slice(8), "test": slice(8, None)}.items():
            file[f"{split}/images"], file[f"{split}/labels"] = PICTURES[rows], Y[rows] == 1

    with h5py.File(FOLDER / "lzf.h5", "w") as file:
        file.create_dataset("x", data=X, compression="lzf")
    X.tofile(FOLDER / "outside.bin")
    with h5py.File(FOLDER / "external.h5", "w") as file:
        file.create_dataset("x", X.shape, "f4", external=str(FOLDER / "outside.bin"))


def save_mat73(path: str) -> None:
    """Only MATLAB writes this version, so its layout is made here with h5py."""

    def put(group: Any, name: str, values: Any, kind: str) -> Any:
        dataset = group.create_dataset(name, data=np.atleast_2d(values).T)
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset

    with h5py.File(path, "w", userblock_size=512) as file:
        put(file, "X", X, "single")
        cells = [
            put(file, f"#refs#/{at}", np.array([*map(ord, name)], "uint16"), "char").ref
            for at, name in enumerate(NAMES)
        ]
        put(file, "labels", np.array(cells, dtype=h5py.ref_dtype), "cell")
    with open(path, "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def save_mat() -> None:
    save = scipy.io.savemat
    save(path_for("plain.mat", X, Y), {"X": X, "y": Y, "k": 3})
    cells = np.array(NAMES, dtype=object)
    save(path_for("packed.mat", X, NAMES), {"X": X, "labels": cells}, do_compression=True)
    save(path_for("struct.mat", X, NAMES), {"set": {"X": X, "labels": np.array(NAMES)}})
    save(path_for("columns.mat", X, Y), {"fea": X.T, "gnd": Y})
    save(path_for("svhn.mat", PICTURES, Y), {"X": PICTURES.transpose(1, 2, 3, 0), "y": Y[:, None]})
    save(path_for("sparse.mat", SPARSE, Y), {"X": scipy.sparse.csc_array(SPARSE), "y": Y})
    save(path_for("sparse-t.mat", SPARSE, Y), {"X": scipy.sparse.csc_array(SPARSE.T), "y": Y})
    splits = {"Xtrain": X[:8], "ytrain": Y[:8], "Xtest": X[8:], "ytest": Y[8:]}
    save(path_for("splits.mat", X, Y, 4), splits)
    save_mat73(path_for("large.mat", X, NAMES))
    save(FOLDER / "old.mat", {"X": X}, format="4")


save_torch()
save_hdf5()
save_mat()
(FOLDER / "expected.json").write_text(json.dumps(expected))
