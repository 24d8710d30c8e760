"""The engine's server, which lives no longer than its owner."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import weakref
from pathlib import Path
from urllib.parse import urlsplit

from .._engine import engine_command
from ..errors import EngineError, InputError, UsageError, WinnowError

# The server saves its project before it ends, which on large data can take a while.
_PATIENCE_SECONDS = 60
_ERROR_OF_EXIT: dict[int | None, type[WinnowError]] = {1: InputError, 2: UsageError}
_FLAG_FAULT = re.compile(r"option '--(\w+) <\w+>' argument ('.*') is invalid\.")

_started: "weakref.WeakSet[ServerProcess]" = weakref.WeakSet()


class ServerProcess:
    """`winnow serve --supervised`. It ends, and removes its temporary files, when its stdin closes.

    That happens however this process ends, provided that no forked child holds the pipe too.
    """

    def __init__(self, flags: list[str]) -> None:
        command = [*engine_command(), "serve", "--supervised", *flags]
        self.owner = os.getpid()
        self.scratch: Path | None = None
        self._log = tempfile.TemporaryFile()
        # A terminal sends Ctrl-C to its whole process group, so the engine has one of its own.
        group = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
        self._child = subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            start_new_session=True,
            creationflags=group,
        )
        _started.add(self)

    def address(self) -> tuple[int, str]:
        """Waits for the server, and gives its port and its token."""
        assert self._child.stdout
        with self._child.stdout as output:
            for line in output:
                # A wrapper around Node may print lines of its own.
                if line.startswith(b"http://127.0.0.1:"):
                    url = urlsplit(line.decode().strip())
                    return url.port or 0, url.fragment.removeprefix("token=")
        status, said = self._child.wait(), self.last_words()
        if said.startswith("error: ") and status in _ERROR_OF_EXIT:
            message = _FLAG_FAULT.sub(r"\1 cannot be \2.", said.removeprefix("error: "))
            raise _ERROR_OF_EXIT[status](message)
        raise EngineError(f"Winnow's engine did not start (exit code {status}). {said}".strip())

    def has_ended(self) -> bool:
        return self._child.poll() is not None

    def last_words(self) -> str:
        """The end of what the engine has written to its stderr."""
        if self._log.closed:
            return ""
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 2000))
        return self._log.read().decode(errors="replace").strip()

    def release(self) -> None:
        """Closes this process's end of the pipes."""
        for pipe in (self._child.stdin, self._child.stdout, self._log):
            if pipe:
                pipe.close()

    def stop(self) -> None:
        """Returns once the server has ended and its files are gone."""
        if os.getpid() != self.owner:
            return
        self.release()
        try:
            self._child.wait(_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
        # A server that was killed has left it behind.
        if self.scratch:
            shutil.rmtree(self.scratch, ignore_errors=True)


def _release_in_child() -> None:
    for server in list(_started):
        assert server._child.stdin
        server._child.stdin.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_release_in_child)
