"""HTTP to the server on loopback: JSON requests, and streams of MessagePack replies."""

import json
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException, HTTPResponse
from typing import Any

import msgpack
import numpy as np

from ..errors import EngineError, UsageError

# By the tag that protocol/calls/codec.ts gives each kind of typed array.
_DTYPES = ("<i4", "<u4", "<f4", "<f8")
_WAKE_SECONDS = 0.2


class Unreachable(Exception):
    """The server did not answer, or broke off."""


class _WakingSocket(socket.socket):
    """Wakes often while it waits, since on Windows Ctrl-C does not interrupt a blocking read."""

    def recv_into(self, *arguments: Any, **named: Any) -> int:
        self.settimeout(_WAKE_SECONDS)
        while True:
            with suppress(TimeoutError):
                return super().recv_into(*arguments, **named)


def _typed_array(tag: int, content: bytes) -> Any:
    return np.frombuffer(content, _DTYPES[tag]).copy()


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    raise TypeError(f"a {type(value).__name__} cannot be sent to the engine")


def _encoded(body: object) -> bytes | None:
    if body is None:
        return None
    try:
        return json.dumps(body, default=_plain, allow_nan=False).encode()
    except (TypeError, ValueError) as error:
        raise UsageError(f"The request is malformed: {error}.") from None


class Wire:
    """Every request has a connection of its own, so threads can share it. No proxy is asked."""

    def __init__(self, port: int, token: str) -> None:
        self.port = port
        self._headers = {"authorization": f"Bearer {token}", "content-type": "application/json"}

    def ask(self, method: str, route: str, body: object = None) -> Any:
        """For the routes that answer in JSON."""
        with self._exchange(method, route, body) as response, _breaks():
            content = response.read()
        return json.loads(content) if content else None

    @contextmanager
    def replies(self, route: str, body: object) -> Iterator[Iterator[dict[str, Any]]]:
        """A call's updates and its outcome. Leaving early hangs up, which cancels the call."""
        with self._exchange("POST", route, body) as response:
            yield _unpacked(response)

    @contextmanager
    def _exchange(self, method: str, route: str, body: object) -> Iterator[HTTPResponse]:
        content = _encoded(body)
        with _WakingSocket(socket.AF_INET) as channel:
            connection = HTTPConnection("127.0.0.1", self.port)
            try:
                with _breaks():
                    channel.settimeout(None)
                    channel.connect(("127.0.0.1", self.port))
                    channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    connection.sock = channel
                    connection.request(method, f"/api/{route}", content, self._headers)
                    response = connection.getresponse()
                    refusal = response.read().decode() if response.status >= 400 else None
                if response.status == 404:
                    raise UsageError(f"The engine has no operation {route.rpartition('/')[2]!r}.")
                if refusal is not None:
                    raise (EngineError if response.status >= 500 else UsageError)(refusal)
                yield response
            finally:
                # Closing alone would not hang up while a forked child holds the socket too.
                with suppress(OSError):
                    channel.shutdown(socket.SHUT_RDWR)
                connection.close()


@contextmanager
def _breaks() -> Iterator[None]:
    try:
        yield
    except (ConnectionError, HTTPException) as error:
        raise Unreachable from error


def _unpacked(response: HTTPResponse) -> Iterator[dict[str, Any]]:
    unpacker = msgpack.Unpacker(ext_hook=_typed_array, max_buffer_size=0, unicode_errors="replace")
    while True:
        with _breaks():
            chunk = response.read1(1 << 20)
        if not chunk:
            raise Unreachable
        unpacker.feed(chunk)
        yield from unpacker
