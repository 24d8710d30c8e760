"""A call's progress bar."""

import sys
import warnings
from typing import Any

from .wording import printable

# A call that ends sooner shows no bar.
_DELAY_SECONDS = 0.5
_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def is_interactive() -> bool:
    return in_notebook() or bool(sys.stderr and sys.stderr.isatty())


class Progress:
    """Draws the engine's updates, if `shown`."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._bar: Any = None

    def update(self, update: dict[str, Any]) -> None:
        if not self._shown:
            return
        if update["type"] == "progress":
            self._bar = _new_bar() if self._bar is None else self._bar
            self._bar.desc = printable(update["stage"])
            self._bar.n = 100 * min(1, max(0, update["fraction"]))
        elif update["type"] == "training" and self._bar is not None:
            lines = (f"{each['title']}: {each['line']}" for each in update["running"])
            self._bar.set_postfix_str(printable("; ".join(lines)), refresh=False)
        if self._bar is not None:
            self._bar.update(0)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _new_bar() -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets, tqdm warns and draws the bar as text, which serves as well.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm
    # Jupyter would leave an empty red stripe where a bar had been on stderr.
    file = sys.stdout if in_notebook() else None
    return tqdm(
        total=100, file=file, leave=False, delay=_DELAY_SECONDS, miniters=0, bar_format=_FORMAT
    )
