"""How results show in a terminal and in a notebook."""

from abc import ABC, abstractmethod
from html import escape

import pandas as pd

from .._link.wording import printable

# These keep Jupyter from typesetting what lies between dollar signs.
_PLAIN = "tex2jax_ignore mathjax_ignore"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def paragraph(*lines: str) -> str:
    return f'<p class="{_PLAIN}">{"<br>".join(map(escape, lines))}</p>'


class Shown(ABC):
    """Some lines of text, and perhaps a table. Nothing in them is taken as markup."""

    @abstractmethod
    def _lines(self) -> list[str | None]: ...

    def _table(self) -> pd.DataFrame | None:
        return None

    def __repr__(self) -> str:
        table = self._table()
        text = None if table is None else table.to_string(index=False, na_rep="")
        return printable("\n".join(filter(None, [*self._lines(), text])))

    def _repr_html_(self) -> str:
        table = self._table()
        html = (
            "" if table is None else table.to_html(index=False, na_rep="", classes=_PLAIN, border=0)
        )
        return paragraph(*filter(None, self._lines())) + html
