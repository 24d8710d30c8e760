"""Finds the engine, which is a Node program."""

import os
import shutil
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_MAIN = Path("dist", "cli", "main.js")


class EngineNotFoundError(RuntimeError):
    """This copy of the package has no engine to run. The message says how to get one."""


def engine_command() -> list[str]:
    """The words that start the `winnow` command.

    That is the engine in the wheel; else the `dist/cli/main.js` that `WINNOW_ENGINE` names; else
    that of the clone which holds this file. The last two run on the Node on the path.
    """
    carried = _PACKAGE / "engine"
    if (carried / _MAIN).is_file():
        return [str(carried / ("node.exe" if os.name == "nt" else "node")), str(carried / _MAIN)]

    main = _named_main() or _clone_main()
    node = shutil.which("node")
    if node is None:
        raise EngineNotFoundError(
            f"The engine at {main} needs Node, and there is none on the path. "
            "Install Node, or install Winnow's wheel, which carries its own."
        )
    return [node, str(main)]


def _named_main() -> Path | None:
    named = os.environ.get("WINNOW_ENGINE")
    if not named:
        return None
    if not Path(named).is_file():
        raise EngineNotFoundError(
            f"WINNOW_ENGINE is {named}, which is not a file. It must name Winnow's {_MAIN}."
        )
    return Path(named).resolve()


def _clone_main() -> Path:
    clone = _PACKAGE.parent.parent.parent
    if (clone / _MAIN).is_file():
        return clone / _MAIN
    if (clone / "cli" / "main.ts").is_file():
        raise EngineNotFoundError(f"The engine has not been built. Run `npm run build` in {clone}.")
    raise EngineNotFoundError(
        f"{_PACKAGE} holds no engine. Install the wheel that `npm run wheel` makes, "
        f"or set WINNOW_ENGINE to the path of Winnow's {_MAIN}."
    )
