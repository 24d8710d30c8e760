"""`make FOLDER SEED COUNT` writes random sources; `check FOLDER` lists the wrong exports."""

import json
import random
import re
import sys
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from random_tables import random_table


def write(rng: random.Random, table: pa.Table, path: Path, is_stream: bool, old: bool) -> None:
    size = rng.choice([7, 1000])
    if path.suffix == ".parquet":
        pq.write_table(
            table,
            path,
            row_group_size=size,
            compression=rng.choice(["none", "snappy", "zstd", "gzip"]),
            data_page_version=rng.choice(["1.0", "2.0"]),
            data_page_size=rng.choice([16, 1 << 20]),
            write_batch_size=rng.choice([3, 1024]),
            use_dictionary=rng.random() < 0.7,
            store_schema=not old,
            use_deprecated_int96_timestamps=old,
        )
        return
    options = pa.ipc.IpcWriteOptions(compression=rng.choice([None, "lz4", "zstd"]))
    new = pa.ipc.new_stream if is_stream else pa.ipc.new_file
    with new(path, table.schema, options=options) as writer:
        writer.write_table(table, size)


def make(folder: Path, seed: int, count: int) -> None:
    cases = []
    for case in range(count):
        rng = random.Random(f"{seed} {case}")
        table = random_table(rng, rng.randint(30, 60))
        suffix = ["parquet", "arrow"][case % 2]
        starts = [0, *sorted(rng.sample(range(1, 29), rng.choice([0, 0, 1, 2]))), len(table)]
        files = [f"case{case}-{at:05}.{suffix}" for at in range(len(starts) - 1)]
        is_stream, old = rng.random() < 0.5, rng.random() < 0.2
        for file, start, end in zip(files, starts, starts[1:], strict=False):
            write(rng, table.slice(start, end - start), folder / file, is_stream, old)
        try:
            for file in files:
                read(folder / file)
        except pa.ArrowInvalid:
            # pyarrow cannot read its own Parquet if a null hides a list of fixed size.
            continue
        relabelled = rng.sample(range(len(table)), rng.choice([0, 0, 8]))
        labels = {row: rng.choice("0127") for row in relabelled}
        cases.append({"name": f"case{case}", "files": files, "labels": labels})
    print(json.dumps(cases))


def read(path: Path) -> pa.Table:
    if path.suffix == ".parquet":
        return pq.ParquetFile(path).read()
    is_file = path.read_bytes().startswith(b"ARROW1")
    return (pa.ipc.open_file if is_file else pa.ipc.open_stream)(path).read_all()


def taken(table: pa.Table, rows: list[int]) -> pa.Table:
    """`table.take(rows)`, which has no kernel for views."""
    return pa.concat_tables([table.slice(row, 1) for row in rows])


def is_like(field: pa.Field, other: pa.Field) -> bool:
    """Parquet does not say how Arrow lays out these types, and arrow-rs chooses otherwise."""
    layouts = {
        r"_view": "",
        r"date64\[ms\]": "date32[day]",
        r"extension<arrow.json>": "string",
        r"extension<arrow.uuid>": "fixed_size_binary[16]",
        r" \('\w+'\)": "",
    }
    names = [str(field), str(other)]
    for pattern, plain in layouts.items():
        names = [re.sub(pattern, plain, name) for name in names]
    return names[0] == names[1]


def values_of(column: pa.ChunkedArray) -> str:
    if column.type == pa.uuid():
        column = column.cast(pa.binary(16))
    # As text, in which -0.0 is not 0.0.
    return repr(column.to_pylist())


def faults_of(folder: Path, case: dict[str, Any], suffix: str) -> list[str]:
    source = pa.concat_tables([read(folder / file) for file in case["files"]])
    if case["labels"]:
        field = source.schema.field("label")
        given = source["label"].cast(pa.string()).to_pylist()
        labels = [case["labels"].get(str(row), label) for row, label in enumerate(given)]
        source = source.set_column(len(source.schema) - 1, field, pa.array(labels).cast(field.type))
    wanted = taken(source, case["kept"])
    path = folder / f"{case['name']}-out.{suffix}"
    is_converted = not case["files"][0].endswith(suffix)
    if is_converted and suffix == "parquet":
        # Parquet lacks some of Arrow's types, so the measure is what pyarrow makes of them.
        pq.write_table(wanted, folder / "reference.parquet")
        try:
            wanted = read(folder / "reference.parquet")
        except pa.ArrowInvalid:
            return []  # As in `make`.
    found = read(path)
    found.validate(full=True)

    faults = []
    metadata = {k: v for k, v in (found.schema.metadata or {}).items() if k != b"winnow.recipe"}
    if metadata != (wanted.schema.metadata or {}) or found.column_names != wanted.column_names:
        faults.append(f"metadata {metadata}, columns {found.column_names}")
    for field, other in zip(wanted.schema, found.schema, strict=False):
        is_same = field.equals(other, check_metadata=not is_converted)
        if not (is_same or (is_converted and suffix == "arrow" and is_like(field, other))):
            faults.append(f"{field} became {other}")
        elif values_of(wanted[field.name]) != values_of(found[field.name]):
            faults.append(f"the values of {field} differ")
    if not is_converted and suffix == "parquet":
        if not pq.ParquetFile(path).schema.equals(pq.ParquetFile(folder / case["files"][0]).schema):
            faults.append("the Parquet schema differs")
    return faults


def check(folder: Path) -> None:
    faults = []
    for case in json.loads((folder / "cases.json").read_text()):
        for suffix in case["formats"]:
            try:
                found = faults_of(folder, case, suffix)
            except (pa.ArrowException, OSError) as error:
                found = [repr(error)]
            faults += [f"{case['files'][0]} to {suffix}: {fault}" for fault in found]
    print(json.dumps(faults))


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make(Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
    else:
        check(Path(sys.argv[2]))
