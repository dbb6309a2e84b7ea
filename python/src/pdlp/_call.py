"""One call to a child process, with its log, its progress and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta
from types import FrameType
from typing import TextIO, TypeAlias, TypeVar

from . import _wire
from ._child import Child
from ._errors import OptionError, SolverError
from ._result import Progress
from ._wire import Message

Option: TypeAlias = bool | int | float | str | timedelta | os.PathLike[str] | None
Log: TypeAlias = bool | TextIO
Callback: TypeAlias = Callable[[Progress], object]

_T = TypeVar("_T")
_STOP, _PROCEED = _wire.encode({"op": "stop"}), _wire.encode({"op": "proceed"})


def spell(options: Mapping[str, Option]) -> list[str]:
    """Return keywords and values by turns. The program has the table that checks them."""
    words = []
    for keyword, value in options.items():
        if isinstance(value, timedelta):
            words += [keyword, str(value.total_seconds())]
        elif value is not None:
            words += [keyword, os.fspath(value) if isinstance(value, os.PathLike) else str(value)]
    return words


class Call:
    """An exception from Ctrl-C or from the callback stops the solve, and waits until finish, so
    that the best point is not lost. A second Ctrl-C kills the child."""

    def __init__(
        self, child: Child, verbose: Log = False, progress: Callback | None = None
    ) -> None:
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be a function, not {progress!r}")
        self._child, self._progress = child, progress
        # sys.stderr is looked up at each call, so that a notebook shows the log.
        self._log = verbose if hasattr(verbose, "write") else sys.stderr if verbose else None
        self._held: BaseException | None = None
        self._may_send = self._stopping = False
        self.members: dict[int, Message] = {}

    def run(self, request: Message) -> Message:
        """Return the reply, or raise the program's error."""
        request["verbose"] = self._log is not None
        # On Windows, Python sees an interrupt only when a read returns.
        request["progress"] = self._progress is not None or sys.platform == "win32"
        # Python gives signals to the main thread alone. For the others, the child heeds Ctrl-C.
        request["heed_interrupts"] = threading.current_thread() is not threading.main_thread()
        with suppress(FileNotFoundError):
            request["folder"] = [os.getcwd()]
        parts = _wire.encode(request)
        try:
            with self._holding_interrupts():
                self._send(parts)
                while (reply := self._child.receive())["op"] not in ("done", "error"):
                    self._take(reply)
        except BaseException:
            self._child.kill()  # It may be in the middle of a message.
            if isinstance(self._held, KeyboardInterrupt):
                raise self._held from None
            raise
        if reply["op"] == "error":
            kind = OptionError if reply.get("usage") else SolverError
            raise self._held or kind(reply["text"])
        if "failure" in reply:
            self._held = self._held or SolverError(reply["failure"])
        return reply

    def finish(self, result: _T) -> _T:
        """Return result, or raise what stopped the call, with result as its attribute."""
        if self._held is None:
            return result
        if isinstance(self._held, KeyboardInterrupt | SolverError):
            vars(self._held)["result"] = result
        raise self._held

    def _take(self, event: Message) -> None:
        op = event.pop("op")
        try:
            if op == "member":
                self.members[event.pop("member")] = event
            elif op == "log" and self._log is not None:
                print(event["text"], end="", file=self._log, flush=True)  # type: ignore[arg-type]
            elif op == "progress" and self._progress is not None and not self._stopping:
                self._progress(Progress(**event))
        except StopIteration:
            self._stop(None)
        except (Exception, KeyboardInterrupt) as error:
            if error is self._held:  # a second Ctrl-C
                raise
            self._stop(error)
        if op == "progress":
            self._send(_PROCEED)

    def _send(self, parts: list[memoryview]) -> None:
        self._may_send = False  # A signal's handler must not write into this message.
        self._child.send(parts)
        self._may_send = True
        if self._stopping:
            self._stop(None)

    def _stop(self, reason: BaseException | None) -> None:
        self._held, self._stopping = self._held or reason, True
        if self._may_send:
            self._child.send(_STOP)  # short enough to be written whole

    @contextmanager
    def _holding_interrupts(self) -> Iterator[None]:
        usual = signal.getsignal(signal.SIGINT)
        if threading.current_thread() is not threading.main_thread() or not callable(usual):
            yield
            return

        def hold(number: int, frame: FrameType | None) -> None:
            try:
                usual(number, frame)
            except BaseException as interrupt:
                if self._held is not None:
                    self._held = interrupt
                    raise
                self._stop(interrupt)

        signal.signal(signal.SIGINT, hold)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)
