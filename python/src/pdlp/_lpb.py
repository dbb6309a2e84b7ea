"""Writes the .lpb format, which docs/formats.md specifies. It needs no program."""

import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._program import AnyPath
from ._wire import Message

_MAGIC, _VERSION = b"\x89LPB\r\n\x1a\n", 1
_HEADER = struct.Struct("<8s2I3Qd4QI")
_BLOCK = 64 << 10


def write(path: AnyPath, model: Message) -> None:
    groups = (model["name"], (), model["row_names"] or (), model["column_names"] or ())
    names = [[name.encode() for name in group] for group in groups]
    texts = [b"".join(group) for group in names]
    sizes = (model[name].size for name in ("row_lower", "cost", "values"))
    header = _HEADER.pack(
        _MAGIC, _VERSION, model["maximize"], *sizes, model["constant"], *map(len, texts), 0
    )
    body = [
        *((model[name], "<f8") for name in ("cost", "lower", "upper", "row_lower", "row_upper")),
        (model["row_start"], "<i8"),
        (model["values"], "<f8"),
        *((np.cumsum([0, *map(len, group)]), "<i8") for group in names[2:] if any(group)),
        (model["column_index"], "<i4"),
        (np.frombuffer(b"".join(texts), np.uint8), "u1"),
    ]
    checksums = []
    with open(path, "wb") as file:
        file.write(header + struct.pack("<I", zlib.crc32(header)))
        for block in _blocks(np.ascontiguousarray(array, kind) for array, kind in body):
            file.write(block)
            checksums.append(zlib.crc32(block))
        file.write(np.array(checksums, "<u4").tobytes())


def _blocks(arrays: Iterable[NDArray[Any]]) -> Iterator[bytearray]:
    block = bytearray()
    for array in arrays:
        rest = array.data.cast("B")
        while rest:
            room = _BLOCK - len(block)
            block += rest[:room]
            rest = rest[room:]
            if len(block) == _BLOCK:
                yield block
                block = bytearray()
    if block:
        yield block
