"""Curate training data: see it, find bad labels, and select the rows worth training on.

    import winnow_coresets as winnow

    data = winnow.open(x, labels=y)
    kept = data.select("auto", budget="10%").indices

Each name is imported when it is first used, so that `Recorder` works where only numpy is installed.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .client.comparison import Comparison as Comparison
    from .client.dataset import Dataset as Dataset
    from .client.objects import Objects as Objects
    from .client.opening import open as open
    from .client.planning import Queue as Queue
    from .client.planning import Schedule as Schedule
    from .client.reviewing import Pins as Pins
    from .client.selection import Selection as Selection
    from .errors import ClosedError as ClosedError
    from .errors import EngineError as EngineError
    from .errors import InputError as InputError
    from .errors import UsageError as UsageError
    from .errors import WinnowError as WinnowError
    from .errors import WinnowWarning as WinnowWarning
    from .recorder import Recorder as Recorder
    from .trial import TokenMask as TokenMask
    from .trial import Trial as Trial
    from .trial import current_trial as current_trial

_MODULE_OF = {
    "Comparison": "client.comparison",
    "Dataset": "client.dataset",
    "Objects": "client.objects",
    "open": "client.opening",
    "Queue": "client.planning",
    "Schedule": "client.planning",
    "Pins": "client.reviewing",
    "Selection": "client.selection",
    "ClosedError": "errors",
    "EngineError": "errors",
    "InputError": "errors",
    "UsageError": "errors",
    "WinnowError": "errors",
    "WinnowWarning": "errors",
    "Recorder": "recorder",
    "TokenMask": "trial",
    "Trial": "trial",
    "current_trial": "trial",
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
