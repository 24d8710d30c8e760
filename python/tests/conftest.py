"""Keeps the engine's files apart from the user's, and holds each request to the operation table."""

import json
import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

_PRINT_SCHEMAS = """
const { operations } = await import(process.argv[1]);
const schemaOf = ({ request }) => request.toJSONSchema({ io: 'input' });
const entries = Object.entries(operations).map(([name, each]) => [name, schemaOf(each)]);
console.log(JSON.stringify(Object.fromEntries(entries)));
"""


@cache
def _schemas():
    from winnow_coresets._engine import engine_command

    node, main = engine_command()
    table = Path(main).parents[1] / "worker" / "operations" / "table.js"
    words = [node, "--input-type=module", "-e", _PRINT_SCHEMAS, table.as_uri()]
    return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)


@pytest.fixture
def operation_schemas():
    """The JSON Schema of each operation's request, made from the table's zod schemas."""
    return _schemas()


@pytest.fixture(scope="session", autouse=True)
def _own_folders():
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINNOW_DATA_DIR", os.path.join(folder, "data"))
        patch.setenv("WINNOW_CACHE_DIR", os.path.join(folder, "cache"))
        yield


@pytest.fixture(scope="session")
def _faults():
    from jsonschema import Draft202012Validator

    from winnow_coresets._link import wire

    faults, replies = [], wire.Wire.replies

    def checked(self, route, body):
        name = route.rpartition("/")[2]
        if name not in _schemas():
            faults.append(f"{name} is no operation")
        else:
            errors = Draft202012Validator(_schemas()[name]).iter_errors(
                json.loads(wire._encoded(body))
            )
            faults.extend(f"{name}: {error.message}" for error in errors)
        return replies(self, route, body)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wire.Wire, "replies", checked)
        yield faults


@pytest.fixture(autouse=True)
def malformed_requests(_faults):
    """A test that means to send one must take it from this list."""
    yield _faults
    found, _faults[:] = list(_faults), []
    assert found == []
