"""Where a window can be shown from this process."""

import os
import sys
from pathlib import Path

# The browser of these services is on another machine, and no tunnel can be made to them.
_HOSTED = ("COLAB_RELEASE_TAG", "KAGGLE_KERNEL_RUN_TYPE", "DATABRICKS_RUNTIME_VERSION")
_REMOTE = ("SSH_CONNECTION", "JUPYTERHUB_API_URL", "KUBERNETES_SERVICE_HOST")


def _is_set(names: tuple[str, ...]) -> bool:
    return any(os.environ.get(name) for name in names)


def is_in_vs_code() -> bool:
    """Its notebooks are not pages on loopback, and so may not frame the window."""
    return _is_set(("VSCODE_PID", "VSCODE_CWD"))


def can_start_browser() -> bool:
    """Without a display, Python would start a text browser in the user's terminal."""
    return sys.platform in ("darwin", "win32") or _is_set(("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))


def distance(port: int) -> str | None:
    """Why the user's browser may not reach 127.0.0.1 here, and what to do. None if it should."""
    if _is_set(_HOSTED):
        return (
            "This kernel runs on a hosted service, where your browser cannot reach Winnow. "
            "Use save(), download the project with its files, and open it on your own machine."
        )
    if _is_set(_REMOTE):
        return (
            "This Python seems to run on another machine. Forward the port first, as with: "
            f"ssh -L {port}:127.0.0.1:{port} HOST"
        )
    if Path("/.dockerenv").exists():
        return "This Python runs in a container. The address works if it shares the host's network."
    return None
