"""Curate training data: see it, find bad labels, and select the rows worth training on.

    import winnow_coresets as winnow

    data = winnow.open(x, labels=y)
    kept = data.select("auto", budget="10%").indices

Each name is imported when it is first used, so that `Recorder` works where only numpy is installed.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .recorder import Recorder as Recorder

_MODULE_OF = {
    "Recorder": "recorder",
}

if not TYPE_CHECKING:
    # `open` is left out, so that `import *` does not hide the built-in function.
    __all__ = [name for name in _MODULE_OF if name != "open"]

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULE_OF[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULE_OF})
