"""Tables of random types and values, for holding exports against pyarrow's own `take`."""

import decimal
import random
import uuid
from typing import Any

import pyarrow as pa

TEXTS = ["", " padded ", "=1+1", "NA", "é😀", "a,b\n", "longer than a view's twelve bytes", "007"]
FLOATS = [0.0, -0.0, 0.1, -2.5, 1e-7, 65504.0, float("inf")]
SCALARS = [
    *(pa.int8(), pa.int16(), pa.int32(), pa.int64()),
    *(pa.uint8(), pa.uint16(), pa.uint32(), pa.uint64()),
    *(pa.float16(), pa.float32(), pa.float64(), pa.bool_(), pa.null()),
    *(pa.string(), pa.large_string(), pa.binary(), pa.large_binary(), pa.binary(3)),
    *(pa.date32(), pa.date64(), pa.time32("s"), pa.time32("ms"), pa.time64("us"), pa.time64("ns")),
    *(pa.timestamp("s"), pa.timestamp("ms", "UTC"), pa.timestamp("ns", "Europe/Berlin")),
    *(pa.duration("s"), pa.duration("ns")),
    *(pa.decimal128(5, 2), pa.decimal128(38, 9), pa.decimal256(50, 0)),
    *(pa.dictionary(pa.int8(), pa.string()), pa.dictionary(pa.int32(), pa.string(), True)),
]
# pyarrow builds these only at the top of a column.
OUTERMOST = [pa.uuid(), pa.json_(), pa.string_view(), pa.binary_view()]


def random_field(rng: random.Random, name: str, depth: int = 0) -> pa.Field:
    kind = random_type(rng, depth)
    nullable = kind == pa.null() or rng.random() < 0.7
    return pa.field(name, kind, nullable, {"unit": name} if rng.random() < 0.2 else None)


def random_type(rng: random.Random, depth: int) -> pa.DataType:
    if depth > 2 or rng.random() < 0.6:
        return rng.choice(SCALARS + (OUTERMOST if depth == 0 else []))
    item = random_field(rng, "element", depth + 1)
    members = [random_field(rng, name, depth + 1) for name in "abc"[: rng.randint(1, 3)]]
    return rng.choice(
        [
            pa.list_(item),
            pa.large_list(item),
            pa.list_(item, 2),
            pa.struct(members),
            pa.map_(pa.string(), item.type),
        ]
    )


def random_value(rng: random.Random, field: pa.Field) -> Any:
    kind, types = field.type, pa.types
    if types.is_null(kind) or (field.nullable and rng.random() < 0.2):
        return None
    if types.is_struct(kind):
        return {member.name: random_value(rng, member) for member in kind}
    if types.is_map(kind):
        keys = rng.sample(TEXTS, rng.randint(0, 2))
        return [(key, random_value(rng, kind.item_field)) for key in keys]
    if types.is_nested(kind):
        count = kind.list_size if types.is_fixed_size_list(kind) else rng.randint(0, 3)
        return [random_value(rng, kind.value_field) for _ in range(count)]
    if types.is_integer(kind):
        low = -(2 ** (kind.bit_width - 1)) if types.is_signed_integer(kind) else 0
        high = low + 2**kind.bit_width - 1
        return rng.choice([low, high, min(high, 16777217), rng.randint(low, high)])
    if types.is_floating(kind):
        return rng.choice(FLOATS)
    if types.is_boolean(kind):
        return rng.random() < 0.5
    if types.is_decimal(kind):
        return decimal.Decimal(
            f"{rng.randrange(-(10**kind.precision) + 1, 10**kind.precision)}e-{kind.scale}"
        )
    if types.is_date64(kind):
        return rng.randrange(20000) * 86_400_000
    if types.is_time(kind) or types.is_date32(kind):
        return rng.randrange(86400)
    if types.is_temporal(kind):
        return rng.randrange(2**60 if kind.unit == "ns" else 2**31)
    if kind == pa.uuid():
        return uuid.UUID(int=rng.getrandbits(128)).bytes
    if kind == pa.json_():
        return rng.choice(['{"a":  1.50}', "[]"])
    if "binary" in str(kind):
        return rng.randbytes(3 if kind == pa.binary(3) else rng.choice([0, 2, 40]))
    return rng.choice(TEXTS)


def random_table(rng: random.Random, rows: int) -> pa.Table:
    """Some random columns, and `x`, `y` and `label` for Winnow to work with."""
    fields = [random_field(rng, f"c{at}") for at in range(rng.randint(3, 7))]
    columns = [
        pa.array([random_value(rng, each) for _ in range(rows)], each.type) for each in fields
    ]
    label = rng.choice([pa.int8(), pa.uint64(), pa.float32(), pa.string(), SCALARS[-2]])
    fields += [pa.field("x", pa.float64()), pa.field("y", pa.float64()), pa.field("label", label)]
    columns += [pa.array([rng.random() for _ in range(rows)]) for _ in "xy"]
    columns.append(pa.array([str(row % 3) for row in range(rows)]).cast(label))
    return pa.Table.from_arrays(columns, schema=pa.schema(fields, {"licence": "ünknown"}))
