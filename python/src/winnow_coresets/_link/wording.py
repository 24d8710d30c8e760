"""Puts the engine's messages in the terms of the Python call that they answer."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import FrameType

from ..errors import WinnowWarning

_PACKAGE = str(Path(__file__).parent.parent) + os.sep

_SAME_NAME = (
    "against decimal device drop dynamics encoder encoding features group id ignore image metric "
    "port probabilities scaling sheet split test text threads tokenizer trainer validation vector "
    "where"
)
_ARGUMENT_OF_FLAG = {
    **{name: f"{name}=" for name in _SAME_NAME.split()},
    "fresh": "fresh=True",
    "header": "header=True",
    "hold-out": "hold_out=True",
    "label": "labels=",
    "labels": "labels=",
    "lower-is-better": "lower_is_better=True",
    "no-header": "header=False",
    "no-label": "labels=False",
    "set": "parameters=",
    "subset": "subsets=",
    "target": "validation=",
    "unnest": 'unnest="verified"',
    "unnest-all": 'unnest="all"',
}
_FLAG = re.compile(r"""(?<![\w"'-])--([a-z][a-z-]*)""")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Names come from the data, and must not be able to drive the terminal."""
    return _CONTROL.sub("\ufffd", text)


class Wording:
    """Knows which argument each temporary file stands for."""

    def __init__(self) -> None:
        self._arguments: dict[str, str] = {}

    def name(self, file: Path, argument: str) -> None:
        self._arguments.update({str(file): argument, file.name: argument})

    def of(self, message: str) -> str:
        if self._arguments:
            files = "|".join(map(re.escape, sorted(self._arguments, key=len, reverse=True)))
            pattern = rf"(?<![\w./\\-])(?:{files})(?!\w)"
            message = re.sub(pattern, lambda found: self._arguments[found[0]], message)
        message = message.replace("--encoder auto", 'encoder="auto"')
        return printable(_FLAG.sub(lambda flag: _ARGUMENT_OF_FLAG.get(flag[1], flag[0]), message))

    def warn(self, messages: Iterable[str]) -> list[str]:
        """Raises each as a warning at the user's own line, and gives them as they were worded."""
        worded = list(dict.fromkeys(map(self.of, messages)))
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_filename.startswith(_PACKAGE):
            level, frame = level + 1, frame.f_back
        for message in worded:
            warnings.warn(message, WinnowWarning, stacklevel=level)
        return worded
