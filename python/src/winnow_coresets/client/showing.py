"""The window, on the same project."""

import threading
import webbrowser
from html import escape
from typing import Any

import numpy as np
import numpy.typing as npt

from .._link.progress import in_notebook
from ..errors import UsageError
from .base import Opened, Part
from .display import paragraph
from .row_sets import lassoed
from .screens import set_screens
from .selection import Selection
from .surroundings import can_start_browser, distance, is_in_vs_code

_ONE_USE = "The address works once, within 10 minutes."
_FRAME_STYLE = "width: 100%; border: 1px solid #8884; border-radius: 6px; box-sizing: border-box"

# The dataset that was shown last, so that `winnow.open(x).show()` does not end at once.
_latest: list[Opened] = []


class Showing(Part):
    _is_shown = False

    def show(
        self,
        selection: Selection | None = None,
        *,
        dynamics: Any = None,
        inline: bool | None = None,
        height: int = 720,
    ) -> None:
        """Opens the window on this project, and returns at once.

        Args:
            selection: Sets the window's Select screen to this selection's steps and method.
            dynamics: A recorded run for the window to go by, and to plot beside the map.
            inline: Whether to show it in the notebook, rather than in a browser's tab. Left out:
                inline in Jupyter on this machine.
            height: Of an inline window, in pixels.
        """
        opened = self._opened
        if inline and not in_notebook():
            raise UsageError("inline=True needs a notebook. Without it, a browser's tab opens.")
        set_screens(opened, selection, dynamics)
        self._is_shown = True
        _latest[:] = [opened]

        advice = distance(opened.link.port)
        if inline or (inline is None and in_notebook() and not advice and not is_in_vs_code()):
            return _display(_frame(_address(opened, framed=True), height))
        if can_start_browser() and not advice:
            # Some browsers' commands return only when the browser ends.
            address = _address(opened)
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        notes = " ".join(filter(None, [_ONE_USE, advice]))
        if not in_notebook():
            return print(f"Winnow's window: {_address(opened)}\n{notes}", flush=True)
        link = f'<a href="{escape(_address(opened))}" target="_blank" rel="noopener noreferrer">'
        _display(f"<p>{link}Open Winnow's window</a></p>{paragraph(notes)}")

    @property
    def lasso(self) -> npt.NDArray[np.int64]:
        """The rows that the window lists as lassoed: those in its lasso that pass its filters."""
        return lassoed(self._opened)

    def _forget_window(self) -> None:
        _latest[:] = [each for each in _latest if each is not self._opened]


def _address(opened: Opened, framed: bool = False) -> str:
    """It has a ticket in place of the token, since notebooks and logs keep what they are shown."""
    rest = opened.link.ask("POST", "client/windows", {"framed": framed})
    return f"http://127.0.0.1:{opened.link.port}{rest}"


def _frame(address: str, height: int) -> str:
    return (
        f'<div><iframe title="Winnow" src="{escape(address)}" height="{int(height)}" '
        f'style="{_FRAME_STYLE}" allow="clipboard-write"></iframe></div>'
        "<small>If the frame is empty, or for a whole tab, call "
        "<code>show(inline=False)</code>.</small>"
    )


def _display(html: str) -> None:
    from IPython.display import display

    display({"text/html": html, "text/plain": "Winnow's window"}, raw=True)
