"""The `winnow` command, which is also `python -m winnow_coresets`."""

import os
import signal
import subprocess
import sys

from ._engine import EngineNotFoundError, engine_command


def main() -> None:
    """Runs the engine with this process's arguments, and ends as the engine ends."""
    try:
        command = [*engine_command(), *sys.argv[1:]]
    except EngineNotFoundError as error:
        sys.exit(str(error))
    try:
        if os.name == "nt":
            # Windows cannot replace a process. Its console gives Ctrl-C to the engine too.
            signal.signal(signal.SIGINT, lambda *_: None)
            sys.exit(subprocess.call(command))
        # The engine takes this process's place, so it gets every signal and sets the exit code.
        os.execv(command[0], command)
    except OSError as error:
        sys.exit(f"Winnow's engine could not start from {command[0]}: {error.strerror}.")


if __name__ == "__main__":
    main()
