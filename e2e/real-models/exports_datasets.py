"""Exports of what `datasets` and pandas write, opened by them again. Usage: NODE MAIN"""

import subprocess
import sys
from pathlib import Path

import datasets
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from PIL import Image

NAMES = ["zebra", "unused", "ant"]


def select(*words: str) -> None:
    subprocess.run([*sys.argv[1:], "select", *words], check=True)


def chosen(*words: str) -> list[int]:
    select(*words, "-o", "kept.txt")
    return [int(line) for line in Path("kept.txt").read_text().split()]


def same(found: object, wanted: object) -> None:
    assert found == wanted, f"{found!r} is not {wanted!r}"


def split_of(rows: int) -> datasets.Dataset:
    features = {
        "text": datasets.Value("string"),
        "ids": datasets.List(datasets.Value("int64")),
        "image": datasets.Image(),
        "label": datasets.ClassLabel(names=NAMES),
    }
    columns = {
        "text": [f" words of row {row} in a sentence " if row % 7 else "" for row in range(rows)],
        "ids": [[16777217, row] for row in range(rows)],
        "image": [Image.new("RGB", (8, 8), (row, 0, 0)) for row in range(rows)],
        "label": [2 * (row % 2) for row in range(rows)],
    }
    return datasets.Dataset.from_dict(columns, datasets.Features(features))


def rows_of(dataset: datasets.Dataset) -> list[dict[str, object]]:
    return list(dataset.data.to_pylist())


def class_labels_and_splits() -> None:
    source = datasets.DatasetDict(train=split_of(30), validation=split_of(6), test=split_of(8))
    source.save_to_disk("saved", num_shards={"train": 2, "validation": 1, "test": 1})
    for name, split in source.items():
        split.to_parquet(f"hub/{name}.parquet")
    Path("edits.csv").write_text("index,label\n0,ant\n1,new class\n")
    wanted = {name: rows_of(split) for name, split in source.items()}
    wanted["train"][0]["label"], wanted["train"][1]["label"] = 2, 3
    features = source["train"].features.copy()
    features["label"] = datasets.ClassLabel(names=[*NAMES, "new class"])

    for folder in ["saved", "hub"]:
        run = [folder, "-m", "random", "-b", "12", "--pin-in", "0,1", "--edits", "edits.csv"]
        kept = chosen(*run)
        train = [wanted["train"][row] for row in kept]
        select(*run, "-o", f"{folder}.parquet")
        select(*run, "-o", f"{folder}.arrow")
        for kind in ["parquet", "arrow"]:
            found = datasets.load_dataset(kind, data_files=f"{folder}.{kind}", split="train")
            same((found.features, rows_of(found)), (features, train))

        select(*run, "--export", "dataset", "-o", f"{folder}-kept")
        for load in [datasets.load_from_disk, datasets.load_dataset]:
            whole = load(f"{folder}-kept")
            same(
                {name: rows_of(split) for name, split in whole.items()}, {**wanted, "train": train}
            )
            same([split.features for split in whole.values()], [features] * 3)
            same(whole["train"][1]["image"].getpixel((0, 0)), (1, 0, 0))


def picture_folder() -> None:
    for at, name in enumerate(["train/a", "train/b", "test/a"] * 4):
        Path("pictures", name).mkdir(parents=True, exist_ok=True)
        Image.new("RGB", (8, 8), (20 * at, 0, 0)).save(f"pictures/{name}/{at}.png")
    select("pictures", "-m", "random", "-b", "6", "--export", "dataset", "-o", "pictures-kept")
    whole = datasets.load_from_disk("pictures-kept")
    same(whole.num_rows, {"train": 6, "test": 4})
    same(whole["test"][0]["image"].size, (8, 8))


def pandas_table() -> None:
    sizes = pd.Categorical(["S", "L"] * 10, ["S", "M", "L"], ordered=True)
    times = pd.date_range("2024-01-01", periods=20, tz="Asia/Tokyo")
    frame = pd.DataFrame({"x": [row**0.5 for row in range(20)], "at": times, "label": sizes})
    frame.index = pd.Index([f"row{row}" for row in range(20)], name="key")
    frame.to_parquet("frame.parquet")
    run = ["frame.parquet", "-m", "random", "-b", "8"]
    kept = chosen(*run)
    select(*run, "-o", "cut.parquet")
    assert pq.read_table("cut.parquet").equals(pq.read_table("frame.parquet").take(kept), True)
    pd.testing.assert_frame_equal(pd.read_parquet("cut.parquet"), frame.iloc[kept])
    for name in ["all.parquet", "all.arrow"]:
        select(*run, "--export", "table", "-o", name)
        table = pd.read_parquet(name) if name == "all.parquet" else pd.read_feather(name)
        pd.testing.assert_frame_equal(table[list(frame)], frame)
        same(table["keep"].to_numpy().nonzero()[0].tolist(), kept)


def rare_arrow_types() -> None:
    codes = pa.array([0, 1] * 5, pa.int8())
    numbers, words = pa.array(range(10)), pa.array(list("abcdefghij"))
    columns = {
        "x": [row**0.5 for row in range(10)],
        "dense": pa.UnionArray.from_dense(
            codes, pa.array([row // 2 for row in range(10)], pa.int32()), [numbers, words]
        ),
        "sparse": pa.UnionArray.from_sparse(codes, [numbers, words]),
        "interval": pa.array([(row, 2, 3) for row in range(10)], pa.month_day_nano_interval()),
    }
    table = pa.table(columns)
    with pa.ipc.new_file("rare.arrow", table.schema) as writer:
        writer.write_table(table)
    run = ["rare.arrow", "--features", "x", "--no-label", "-m", "random", "-b", "5"]
    kept = chosen(*run)
    select(*run, "-o", "rare-kept.arrow")
    same(pa.ipc.open_file("rare-kept.arrow").read_all(), table.take(kept))


if __name__ == "__main__":
    class_labels_and_splits()
    picture_folder()
    pandas_table()
    rare_arrow_types()
