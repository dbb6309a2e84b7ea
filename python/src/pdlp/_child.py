"""The child processes that do the solving.

Starting the program costs more than solving a small model, so a child is kept for the next call.
It serves one call at a time, so threads each get their own. It ends when its input closes, so it
cannot outlive this process, however that ends.
"""

import os
import signal
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import RawIOBase
from typing import IO, cast

from . import _wire
from ._errors import SolverError
from ._program import AnyPath, find_program

_PROTOCOL = 1
_SECONDS_TO_END = 6  # The child itself gives up on its last call after five.
_MOST_IDLE = os.cpu_count() or 1
# The program reads these as it starts, so a change needs a new child.
_VARIABLES = ("CUDA_VISIBLE_DEVICES", "LD_LIBRARY_PATH", "GOMAXPROCS", "GOGC", "GOMEMLIMIT")

_lock = threading.RLock()  # for these two, and against a fork while a child starts
_children: "weakref.WeakSet[Child]" = weakref.WeakSet()
_idle: "list[Child]" = []


class Child:
    """A running `pdlp __serve`, for one thread at a time. It ends when it is collected."""

    def __init__(self, program: str, environment: list[str | None]) -> None:
        self.program, self.environment = program, environment
        with _lock:
            self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed by end)
            try:
                self._process = subprocess.Popen(
                    [program, "__serve"],
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._errors,
                    cwd=os.sep,
                )
            except OSError as error:
                self._errors.close()
                raise SolverError(f"cannot run {program}: {error.strerror}") from error
            self._input = cast(RawIOBase, self._process.stdin)
            self._output = cast(RawIOBase, self._process.stdout)
            self.end = weakref.finalize(self, _end, self._process, self._errors)
            _children.add(self)
        hello = self.receive()
        if hello.get("protocol") != _PROTOCOL:
            self.end()
            raise self._mismatch()
        self.options: list[str] = hello["options"]

    def alive(self) -> bool:
        return self.end.alive and self._process.poll() is None

    def send(self, parts: list[memoryview]) -> None:
        with suppress(OSError):  # If the child has ended, receive tells why.
            _wire.write(self._input, parts)

    def receive(self) -> _wire.Message:
        try:
            return _wire.read(self._output)
        except (EOFError, ValueError):
            raise self._failure() from None

    def kill(self) -> None:
        if self.alive():
            self._process.kill()
        self.end()

    def _failure(self) -> SolverError:
        if not self.end.alive:
            return SolverError("pdlp was ended during the call")
        code = _wait(self._process)
        self._errors.seek(0)
        lines = self._errors.read(1 << 16).decode(errors="replace").splitlines()
        self.end()
        if any('unknown command "__serve"' in line for line in lines):
            return self._mismatch()
        how = f"exit code {code}" if code >= 0 else f"signal {-code} ({signal.strsignal(-code)})"
        if code == -9:
            how += ", which the system sends when memory runs out"
        told = [line for line in lines if line.startswith(("pdlp:", "panic:", "fatal error:"))]
        return SolverError("\n".join([f"pdlp ended with {how}", *(told or lines[:5])]))

    def _mismatch(self) -> SolverError:
        return SolverError(
            f"{self.program} is not of this package's version: install the two together"
        )

    def _disown(self) -> None:
        """Let go, after a fork, of a child that belongs to the parent."""
        self.end.detach()
        self._process.returncode = 0
        for file in (self._input, self._output, self._errors):
            file.close()


def _wait(process: "subprocess.Popen[bytes]") -> int:
    cast(RawIOBase, process.stdin).close()
    try:
        return process.wait(_SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
        return process.wait()


def _end(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    cast(RawIOBase, process.stdout).close()
    _wait(process)
    errors.close()


def take(program: AnyPath | None) -> Child:
    """Return an idle child, or a new one."""
    path, environment = find_program(program), [os.environ.get(name) for name in _VARIABLES]
    with _lock:
        for child in _idle[::-1]:
            if (child.program, child.environment) == (path, environment):
                _idle.remove(child)
                if child.alive():
                    return child
    return Child(path, environment)


def give_back(child: Child) -> None:
    with _lock:
        if child.end.alive:
            _idle.append(child)
        del _idle[:-_MOST_IDLE]


@contextmanager
def borrowed(program: AnyPath | None) -> Iterator[Child]:
    child = take(program)
    try:
        yield child
    finally:
        give_back(child)


def _after_fork() -> None:
    global _lock
    _lock = threading.RLock()
    for child in _children:
        child._disown()
    _children.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _lock.acquire(),
        after_in_parent=lambda: _lock.release(),
        after_in_child=_after_fork,
    )
