"""sets.py NAME FOLDER ARGUMENTS: writes one benchmark set into FOLDER."""

import gzip
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

FASHION = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))


def load_fashion(part: str) -> tuple[Array, Array]:
    pixels = gzip.decompress((FASHION / f"{part}-images-idx3-ubyte.gz").read_bytes())[16:]
    labels = gzip.decompress((FASHION / f"{part}-labels-idx1-ubyte.gz").read_bytes())[8:]
    return np.frombuffer(pixels, "u1").reshape(-1, 28, 28), np.frombuffer(labels, "u1").astype(int)


def with_noise(labels: Array, percent: int, partners: Array | None = None) -> Array:
    """Moves exactly that share of the labels: to any other class, or to each class's partner."""
    generator = np.random.RandomState(percent)
    moved = generator.permutation(len(labels))[: len(labels) * percent // 100]
    classes = labels.max() + 1
    noisy = labels.copy()
    anywhere = (labels[moved] + generator.randint(1, classes, len(moved))) % classes
    noisy[moved] = anywhere if partners is None else partners[labels[moved]]
    return noisy


def save(folder: Path, x: Array, y: Array, x_test: Array, y_test: Array) -> None:
    for percent in (0, 10, 40):
        np.save(folder / f"y{percent}.npy", with_noise(y, percent))
    # A class's partner is the one whose mean is nearest.
    means = np.stack([x[y == label].mean(axis=0) for label in range(y.max() + 1)])
    partners = np.linalg.norm(means[:, None] - means, axis=2).argsort(axis=1)[:, 1]
    np.save(folder / "y20.npy", with_noise(y, 20, partners))
    np.save(folder / "y_test.npy", y_test)
    np.save(folder / "x_test.npy", x_test.astype("f4"))
    np.save(folder / "x.npy", x.astype("f4"))


def fashion(folder: Path) -> None:
    from sklearn.decomposition import PCA

    (train, labels), (test, test_labels) = load_fashion("train"), load_fashion("t10k")
    train, test = (pictures.reshape(-1, 784) / 255 for pictures in (train, test))
    pca = PCA(128, svd_solver="full").fit(train)
    save(folder, pca.transform(train), labels, pca.transform(test), test_labels)


def long_tailed(folder: Path, balanced: str) -> None:
    """Fashion-MNIST with classes that shrink from 6,000 rows to 120. The test split stays even."""
    x, y, x_test, y_test = (np.load(f"{balanced}/{n}.npy") for n in ("x", "y0", "x_test", "y_test"))
    kept = np.random.RandomState(0).rand(len(y)) < 50.0 ** (-y / 9)
    save(folder, x[kept], y[kept], x_test, y_test)


def near_copied(folder: Path, source: str) -> None:
    """3,000 of the source's rows, each ten times with a little noise."""
    x, y, x_test, y_test = (np.load(f"{source}/{n}.npy") for n in ("x", "y0", "x_test", "y_test"))
    generator = np.random.RandomState(0)
    rows = generator.permutation(np.arange(30_000) % 3000)
    noise = 0.1 * x.std(axis=0) * generator.randn(len(rows), x.shape[1])
    save(folder, x[rows] + noise, y[rows], x_test, y_test)


def bundled(folder: Path, name: str) -> None:
    """One of the sets that come with scikit-learn, with 30 % held out."""
    from sklearn import datasets, model_selection

    x, y = getattr(datasets, f"load_{name}")(return_X_y=True)
    x, x_test, y, y_test = model_selection.train_test_split(x, y, test_size=0.3, random_state=0)
    save(folder, x, y, x_test, y_test)


def banking77(folder: Path, source: str, embedding: str) -> None:
    """Winnow's own embedding of both files, with their labels."""
    import pandas

    train, test = (pandas.read_csv(f"{source}/{part}.csv").category for part in ("train", "test"))
    x, y = np.load(embedding), pandas.concat([train, test]).factorize()[0]
    np.save(folder / "labels.npy", y)
    save(folder, x[: len(train)], y[: len(train)], x[len(train) :], y[len(train) :])


def cifar10(folder: Path, embedding: str, test_embedding: str, source: str) -> None:
    """Winnow's embeddings of CIFAR-10's pictures, whose rows are in the order of their paths."""
    y, y_test = (
        np.unique([path.parent.name for path in paths], return_inverse=True)[1]
        for paths in (sorted(Path(source, split).glob("*/*")) for split in ("train", "test"))
    )
    save(folder, np.load(embedding), y, np.load(test_embedding), y_test)
    # The papers' 20 % goes to any class, not to a partner.
    for percent in (20, 30):
        np.save(folder / f"y{percent}.npy", with_noise(y, percent))


def pictures(folder: Path) -> None:
    """Fashion-MNIST as train/ and test/ folders of PNGs, and its labels in ImageFolder's order."""
    from PIL import Image

    ordered = []
    for split, part in (("train", "train"), ("test", "t10k")):
        images, labels = load_fashion(part)
        for row, (image, label) in enumerate(zip(images, labels, strict=False)):
            path = folder / "pictures" / split / str(label) / f"{row:05}.png"
            path.parent.mkdir(parents=True, exist_ok=True)
            Image.fromarray(image).save(path)
        ordered.append(np.sort(labels))
    np.save(folder / "labels.npy", np.concatenate(ordered))


def large(folder: Path) -> None:
    """A .npy and a CSV of about 1 GB each, of Gaussian vectors."""
    generator = np.random.default_rng(0)
    np.save(folder / "large.npy", generator.standard_normal((325_000, 768), "f4"))
    block = "".join(
        ",".join(f"{value:.7f}" for value in row) + "\n"
        for row in generator.standard_normal((1000, 384))
    )
    with open(folder / "large.csv", "w") as file:
        file.write(",".join(f"e{at}" for at in range(384)) + "\n")
        file.writelines([block] * 250)


def with_copies(folder: Path, source: str, count: str) -> None:
    """The source's rows, then exact copies of `count` of them, then nudged copies of as many more.

    A nudge is Gaussian, with 2 % of each feature's deviation.
    """
    x, rows, generator = np.load(source), int(count), np.random.RandomState(0)
    copies = x[generator.permutation(len(x))[: 2 * rows]]
    copies[rows:] += 0.02 * x.std(axis=0) * generator.randn(rows, x.shape[1])
    np.save(folder / "x.npy", np.concatenate([x, copies]))


def partly_labelled(folder: Path, source: str) -> None:
    """The source's labels, less every third."""
    labels = np.load(source).astype("f4")
    labels[::3] = np.nan
    np.save(folder / "y10.npy", labels)


if __name__ == "__main__":
    target = Path(sys.argv[2])
    target.mkdir(parents=True, exist_ok=True)
    globals()[sys.argv[1]](target, *sys.argv[3:])
    print("{}")
