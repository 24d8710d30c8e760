"""The wheel's platform tag, read from ONNX Runtime's real binaries for each system."""

import runpy
import shutil
from pathlib import Path

import pytest

CLONE = Path(__file__).parents[2]
platform_tag = runpy.run_path(str(CLONE / "python" / "hatch_build.py"))["platform_tag"]


@pytest.mark.parametrize(
    ("system", "processor", "tag"),
    [
        ("linux", "x64", "manylinux_2_28_x86_64"),
        ("linux", "arm64", "manylinux_2_28_aarch64"),
        ("darwin", "arm64", "macosx_14_0_arm64"),
        ("win32", "x64", "win_amd64"),
    ],
)
def test_names_the_oldest_system_that_the_binaries_run_on(system, processor, tag):
    [engine] = CLONE.glob(f"node_modules/onnxruntime-node/bin/*/{system}/{processor}")
    assert platform_tag(engine, system, processor) == tag


def test_refuses_a_binary_whose_library_is_not_carried(tmp_path):
    [binding] = CLONE.glob("node_modules/onnxruntime-node/bin/*/linux/x64/*.node")
    shutil.copy(binding, tmp_path / "node")
    with pytest.raises(SystemExit, match="node needs libonnxruntime.so.1, which other machines"):
        platform_tag(tmp_path, "linux", "x64")
