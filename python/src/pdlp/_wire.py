"""Messages to and from the child process. internal/app/serve/wire.go defines them."""

import json
import struct
from io import RawIOBase
from typing import Any, TypeAlias

import numpy as np

Message: TypeAlias = dict[str, Any]
"""An array or a list of strings travels as it is, None not at all, and the rest as JSON."""

_SIZE = struct.Struct("=I")
_LARGEST_HEADER = 1 << 26
_SMALL = 64 << 10  # Less than this is cheaper to join than to write piece by piece.


def encode(message: Message) -> list[memoryview]:
    values, arrays, contents = {}, [], []
    for name, value in message.items():
        if isinstance(value, np.ndarray):
            kind, content = value.dtype.str[1:], value.reshape(-1).data.cast("B")
        elif isinstance(value, list):
            kind, content = "text", memoryview(_join(name, value))
        else:
            if value is not None:
                values[name] = value
            continue
        arrays.append({"name": name, "kind": kind, "bytes": len(content)})
        contents.append(content)
    header = json.dumps({"values": values, "arrays": arrays}, allow_nan=False).encode()
    parts = [memoryview(_SIZE.pack(len(header)) + header), *contents]
    return [memoryview(b"".join(parts))] if sum(map(len, parts)) < _SMALL else parts


def _join(name: str, texts: list[str]) -> bytes:
    joined = "\0".join([*texts, ""])
    if joined.count("\0") != len(texts):
        raise ValueError(f"{name} holds a NUL character")
    return joined.encode(errors="surrogateescape")


def write(pipe: RawIOBase, parts: list[memoryview]) -> None:
    for part in parts:
        while part:
            part = part[pipe.write(part) :]


def read(pipe: RawIOBase) -> Message:
    """Raise EOFError if the pipe ends, or holds something else."""
    (size,) = _SIZE.unpack(_take(pipe, _SIZE.size))
    if size > _LARGEST_HEADER:
        raise EOFError
    header = json.loads(_take(pipe, size))
    message: Message = header["values"]
    for array in header["arrays"]:
        content = _take(pipe, array["bytes"])
        if array["kind"] == "text":
            message[array["name"]] = content.decode(errors="surrogateescape").split("\0")[:-1]
        else:
            message[array["name"]] = np.frombuffer(content, array["kind"])
    return message


def _take(pipe: RawIOBase, size: int) -> bytearray:
    content = bytearray(size)
    rest = memoryview(content)
    while rest:
        if not (count := pipe.readinto(rest)):
            raise EOFError
        rest = rest[count:]
    return content
