"""What the client raises and warns with."""


class WinnowError(Exception):
    """The base of the client's errors."""


class InputError(WinnowError, ValueError):
    """The data is at fault. The message names the argument or file, the place and the cause."""


class UsageError(WinnowError, ValueError):
    """The request is at fault, as with an unknown method or a budget of 120%."""


class EngineError(WinnowError, RuntimeError):
    """The engine has failed, or has stopped."""


class ClosedError(WinnowError, RuntimeError):
    """The dataset has been closed, or its window has opened other data in its place."""


class WinnowWarning(UserWarning):
    """Something that the engine has noticed about the data or a result."""
