"""Puts the engine into the wheel, and tags the wheel with what the engine's binaries need."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from elftools.elf.elffile import ELFFile
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from macholib import mach_o
from macholib.MachO import MachO

NATIVE_FILE = re.compile(r"node|.*\.(node|dylib|so[.\d]*)")
# What every manylinux system has, by auditwheel's policy, and the C++ library of the oldest.
SYSTEM_LIBRARY = re.compile(
    r"(ld-linux[\w-]*|lib(c|m|dl|rt|util|pthread|resolv|gcc_s|stdc\+\+|atomic))\.so\.\d"
)
OLDEST_GLIBC = (2, 28)
NEWEST_CXX = {"GLIBCXX": (3, 4, 24), "CXXABI": (1, 3, 11)}
WITHOUT_ENGINE = "`pip install --editable ./python` runs the clone's engine on your own Node."


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise SystemExit("Winnow has no source distribution. Run `npm run wheel` in a clone.")
        clone = Path(self.root).parent
        node = shutil.which("node")
        if node is None:
            raise SystemExit(
                "Building Winnow from a clone needs Node and npm on the path. "
                "The wheel that `npm run wheel` makes can be installed without them."
            )
        _run(clone, node, "scripts/set-up.mjs")
        if version == "editable":
            return

        self._scratch = tempfile.TemporaryDirectory()
        engine = Path(self._scratch.name, "engine")
        _run(clone, node, "--import=tsx", "scripts/stage.ts", str(engine), remedy=WITHOUT_ENGINE)
        system, processor = _run(clone, node, "-p", "`${process.platform} ${process.arch}`").split()
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(engine, system, processor)}"
        build_data["force_include"][str(engine)] = "winnow_coresets/engine"
        # `license-files` may not name a file outside this folder.
        licences = f"winnow_coresets-{self.metadata.version}.dist-info/licenses"
        for name in ["LICENSE", "THIRD-PARTY-NOTICES.txt"]:
            copy = shutil.copy(engine / name, self._scratch.name)
            build_data["force_include"][copy] = f"{licences}/{name}"


def _run(folder: Path, *words: str, remedy: str = "") -> str:
    ended = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8")
    if ended.returncode != 0:
        raise SystemExit(f"{ended.stderr}{remedy}")
    return ended.stdout


def platform_tag(engine: Path, system: str, processor: str) -> str:
    """The oldest system that all of the engine's binaries run on. The names given are Node's."""
    natives = [
        path for path in engine.rglob("*") if NATIVE_FILE.fullmatch(path.name) and path.is_file()
    ]
    if system == "linux" and processor in ("x64", "arm64"):
        major, minor = max(OLDEST_GLIBC, *(_glibc_of(path, natives) for path in natives))
        return f"manylinux_{major}_{minor}_{'x86_64' if processor == 'x64' else 'aarch64'}"
    if system == "darwin":
        major, minor = max(_macos_of(path) for path in natives)
        # From macOS 11, installers match only whole versions.
        whole = max(11, major + (minor > 0))
        return f"macosx_{whole}_0_{'x86_64' if processor == 'x64' else processor}"
    if system == "win32" and processor in ("x64", "arm64"):
        return "win_amd64" if processor == "x64" else "win_arm64"
    raise SystemExit(f"No wheel can be built for {system} on {processor}. {WITHOUT_ENGINE}")


def _glibc_of(path: Path, carried: list[Path]) -> tuple[int, ...]:
    """Refuses a binary that leans on a library which other machines may lack."""
    with path.open("rb") as file:
        elf: Any = ELFFile(file)
        dynamic = elf.get_section_by_name(".dynamic")
        libraries = [tag.needed for tag in dynamic.iter_tags("DT_NEEDED")] if dynamic else []
        needs = elf.get_section_by_name(".gnu.version_r")
        names = [each.name for _, some in needs.iter_versions() for each in some] if needs else []

    own = {each.name for each in carried}
    lacking = [name for name in libraries if name not in own and not SYSTEM_LIBRARY.fullmatch(name)]
    glibc: tuple[int, ...] = (0, 0)
    for match in filter(None, map(re.compile(r"([A-Z]+)_([\d.]+)").fullmatch, names)):
        version = tuple(int(number) for number in match[2].split("."))
        if match[1] == "GLIBC":
            glibc = max(glibc, version[:2])
        elif version > NEWEST_CXX.get(match[1], version):
            lacking.append(match[0])
    if lacking:
        raise SystemExit(
            f"The engine's {path.name} needs {', '.join(lacking)}, which other machines may lack. "
            f"Build with a Node from an archive at nodejs.org. {WITHOUT_ENGINE}"
        )
    return glibc


def _macos_of(path: Path) -> tuple[int, int]:
    packed = max(
        int(command.minos if load.cmd == mach_o.LC_BUILD_VERSION else command.version)
        for header in MachO(str(path), allow_unknown_load_commands=True).headers
        for load, command, _ in header.commands
        if load.cmd in (mach_o.LC_BUILD_VERSION, mach_o.LC_VERSION_MIN_MACOSX)
    )
    return packed >> 16, packed >> 8 & 0xFF
