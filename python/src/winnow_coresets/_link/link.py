"""One server, and the dataset that it holds for us."""

import os
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote

from ..errors import ClosedError, EngineError, InputError, UsageError, WinnowError
from .process import ServerProcess
from .progress import Progress, is_interactive
from .wire import Unreachable, Wire
from .wording import Wording

Listener = Callable[[dict[str, Any]], None]

_ERROR_OF_KIND: dict[str, type[WinnowError]] = {"input": InputError, "usage": UsageError}
_OPEN_AGAIN = "Call winnow.open() again."

_links: "weakref.WeakSet[Link]" = weakref.WeakSet()


class Link:
    """The server ends when this is closed or collected, and when the interpreter ends."""

    def __init__(self, flags: list[str], progress: bool | None) -> None:
        self.wording = Wording()
        self.dataset = ""
        self._progress = progress
        self._content: str | None = None
        self._why_closed = "This dataset has been closed."
        self._process = ServerProcess(flags)
        self._stop = weakref.finalize(self, self._process.stop)
        try:
            self._wire = Wire(*self._process.address())
            self.folder = Path(self.ask("POST", "client/folder"))
            self._process.scratch = self.folder.parent
        except BaseException as error:
            self.close()
            if isinstance(error, WinnowError):
                raise type(error)(self.wording.of(str(error))) from None
            raise

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "A Dataset and its results cannot be pickled, since they hold a running engine. "
            "Keep a result's arrays and frames, such as selection.indices, or use save()."
        )

    @property
    def port(self) -> int:
        return self._wire.port

    @property
    def closed(self) -> bool:
        return not self._stop.alive

    def close(self, why: str | None = None) -> None:
        if why and not self.closed:
            self._why_closed = why
        self._stop()

    def ask(self, method: str, route: str, body: object = None) -> Any:
        """For the routes that are no operation."""
        with self._explained():
            return self._wire.ask(method, route, body)

    def id_of(self, of_objects: bool) -> str:
        """The dataset's id or its object view's, as protocol/calls/object-view.ts makes it."""
        return f"{self.dataset}.objects" if of_objects else self.dataset

    def call(
        self,
        name: str,
        request: Mapping[str, Any],
        listener: Listener | None = None,
        *,
        of_objects: bool = False,
    ) -> Any:
        """Runs an operation, without the fields that are None. Any exception cancels it."""
        self.follow()
        given = {field: value for field, value in request.items() if value is not None}
        route = f"datasets/{self.id_of(of_objects)}/{quote(name, safe='')}"
        progress = Progress(is_interactive() if self._progress is None else self._progress)
        notices: list[str] = []
        with self._explained(), self._wire.replies(route, given) as replies, closing(progress):
            for reply in replies:
                if reply["type"] in ("result", "error"):
                    break
                if "device" in reply:
                    notices.append(reply["device"]["notice"])
                progress.update(reply)
                if listener:
                    listener(reply)
        self.wording.warn(notices)
        if reply["type"] == "result":
            return reply["result"]
        self.follow()
        kind, message = reply["error"]["kind"], self.wording.of(reply["error"]["message"])
        if kind == "cancelled":
            message = "The window read the data anew while this ran. Call it again."
        raise _ERROR_OF_KIND.get(kind, EngineError)(message)

    def project(self, method: str = "GET", action: str = "", body: object = None) -> Any:
        """Asks the routes of the dataset's project."""
        self.follow()
        return self.ask(method, f"projects/{self.dataset}{action}", body)

    def hold(self) -> None:
        """To be called once the dataset has opened. From then on, no other may take its place."""
        self._content = self.ask("GET", "client/dataset")["content"]
        _links.add(self)

    def follow(self) -> None:
        """Goes along when the window opens the same rows anew, as with another encoder."""
        if self._content is None:
            return
        shown = self.ask("GET", "client/dataset")
        if shown is None or shown["content"] != self._content:
            act = f"opened {shown['name']} in place of" if shown else "closed"
            raise ClosedError(
                self.wording.of(f"The window has {act} this dataset. ")
                + "Any work that was done in the window is among its recent projects. "
                + _OPEN_AGAIN
            )
        if shown["id"] != self.dataset:
            self.dataset = shown["id"]
            self.wording.warn(
                [
                    "The window has opened this data anew. From here on, results follow the "
                    "columns, the features and the edits that it shows."
                ]
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        # Once the server has gone, its port may be another program's.
        if self.closed:
            raise ClosedError(f"{self._why_closed} {_OPEN_AGAIN}")
        if os.getpid() != self._process.owner:
            raise ClosedError(f"This dataset belongs to the process that opened it. {_OPEN_AGAIN}")
        try:
            if self._process.has_ended():
                raise Unreachable
            yield
        except Unreachable:
            if self.closed:
                raise ClosedError("This dataset was closed while the call ran.") from None
            said = ""
            with suppress(OSError):
                said = self._process.last_words()
            self.close()
            raise EngineError(
                f"Winnow's engine has stopped. {_OPEN_AGAIN} {said}".strip()
            ) from None
        except WinnowError as error:
            error.args = (self.wording.of(str(error)),)
            raise


def close_holder(project: str) -> None:
    """A project has one writer, and a cell that runs again still holds its last dataset."""
    for link in list(_links):
        with suppress(WinnowError, OSError):
            if os.path.samefile(link.project()["path"], project):
                link.close("This dataset was closed when its project was opened again.")
