"""The client against the engine's operation table, and the parts that need no engine."""

import ast
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import winnow_coresets as winnow
from winnow_coresets._link.wording import Wording
from winnow_coresets._sources.labels import Labels
from winnow_coresets.client.arguments import budget_text

PACKAGE = Path(winnow.__file__).parent


def calls_in_source():
    """Each operation that the client names, with the fields that it spells out there."""
    for file in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            is_call = isinstance(node, ast.Call) and getattr(node.func, "attr", "") in (
                "call",
                "export",
            )
            if is_call and node.args and isinstance(node.args[0], ast.Constant):
                keys = [key for each in node.args[1:2] for key in getattr(each, "keys", []) if key]
                fields = [key.value for key in keys] + [
                    each.arg for each in node.keywords if each.arg
                ]
                yield node.args[0].value, fields


def test_every_call_in_the_source_is_in_the_table(operation_schemas):
    calls = list(calls_in_source())
    assert {"open", "select", "audit", "experiment", "export"} <= {name for name, _ in calls}
    for name, fields in calls:
        assert set(fields) <= set(operation_schemas[name].get("properties", {})), name


def test_the_package_loads_only_numpy_until_the_client_is_used():
    script = (
        "import sys, winnow_coresets as winnow; winnow.Recorder, winnow.Trial, winnow.InputError\n"
        "print([*sys.modules.keys() & {'pandas', 'pyarrow', 'msgpack', 'tqdm'}])\n"
        "winnow.open\n"
        "print([*sys.modules.keys() & {'torch', 'datasets', 'polars', 'scipy'}])"
    )
    ran = subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True)
    assert ran.stdout.split() == [b"[]", b"[]"], ran.stderr


def test_every_lazy_name_is_typed_and_resolves():
    tree = ast.parse((PACKAGE / "__init__.py").read_text())
    typed = {each.asname for each in ast.walk(tree) if isinstance(each, ast.alias)} - {None}
    assert typed == {*winnow.__all__, "open"}
    assert all(getattr(winnow, name).__name__ == name for name in typed)


@pytest.mark.parametrize(
    ("budget", "text"),
    [
        (0.07, "7%"),
        (np.float32(0.1), "10%"),
        (1.0, "100%"),
        (1, "1"),
        (1e-7, "0.00001%"),
        (5e3, "5000"),
        (np.int64(500), "500"),
        ("1.5M tokens", "1.5M tokens"),
    ],
)
def test_a_float_is_a_share_and_an_int_a_count(budget, text):
    assert budget_text(budget) == text


def test_messages_name_arguments_and_leave_the_users_text_alone():
    wording = Wording()
    wording.name(Path("/scratch/labels.arrow"), "labels")
    wording.name(Path("/scratch/test_labels.arrow"), "test_labels")
    message = 'test_labels.arrow, not my-labels.arrow: "--label" \x1b[2J. Use --label or --rare.'
    expected = 'test_labels, not my-labels.arrow: "--label" \ufffd[2J. Use labels= or --rare.'
    assert wording.of(message) == expected


@pytest.mark.parametrize(
    ("values", "added", "expected"),
    [
        (np.array([0, 1], np.uint8), "7", np.array([7, 1], np.uint8)),
        (np.array([0, 1], np.uint8), "300", np.array([300, 1])),
        (np.array([0, 1]), "other", np.array(["other", 1], object)),
        (np.array([0.0, 1.0], np.float32), "2", np.array([2, 1], np.float32)),
        (np.array(["a", "b"]), "longer", np.array(["longer", "b"])),
        (np.array(["0", "1"], object), "2", np.array(["2", "1"], object)),
        (np.array([b"a", b"b"]), "cc", np.array([b"cc", b"b"])),
        (np.eye(3, dtype=np.int8)[:2], "2", np.eye(3, dtype=np.int8)[[2, 1]]),
    ],
)
def test_a_new_class_takes_the_type_of_the_users_labels(values, added, expected):
    summary = {
        "classes": [{"name": name} for name in ("0", "1", added)],
        "sourceLabels": np.array([0, 1]),
        "labels": np.array([2, 1]),
    }
    found = Labels(summary, values, None).at(np.arange(2))
    assert (found.tolist(), found.dtype) == (expected.tolist(), expected.dtype)
