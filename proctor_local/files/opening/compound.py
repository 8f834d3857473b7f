"""The "compound file" around an XLS workbook: a small file system of chained sectors."""

import struct
from collections.abc import Iterator, Sequence

_HEADER = struct.Struct("<30xHH14xI4xII4xI4x109I")
_DIRECTORY_ENTRY = struct.Struct("<64sH50xII4x")


def read_stream(data: bytes, *names: str) -> bytes:
    """The content of the stream with the first of these names that the file has.

    A damaged file, or one with no such stream, raises `LookupError` or `struct.error`.
    """
    shift, small_shift, directory, least_large, small_table, more_tables, *tables = (
        _HEADER.unpack_from(data)
    )
    if shift not in (9, 12) or small_shift != 6:
        raise LookupError("The sectors have no known size.")
    sectors = _cut(data, 1 << shift)[1:]
    for _ in sectors:
        if more_tables >= len(sectors) or len(tables) > len(sectors):
            break
        *listed, more_tables = _numbers(sectors[more_tables])
        tables += listed
    table = b"".join(sectors[number] for number in tables if number < len(sectors))
    following = _numbers(table[: 4 * len(sectors)])
    entries = list(_entries(_chain(sectors, following, directory)))
    places = {name: (start, size) for name, start, size in reversed(entries)}
    start, size = places[next((name for name in names if name in places), names[0])]
    if size >= least_large:
        return _chain(sectors, following, start)[:size]
    # Small streams are packed together in the stream of the first entry.
    small_sectors = _cut(_chain(sectors, following, entries[0][1]), 1 << small_shift)
    return _chain(small_sectors, _numbers(_chain(sectors, following, small_table)), start)[:size]


def _cut(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sectors: Sequence[bytes], following: Sequence[int], number: int) -> bytes:
    """The sectors from this one on. Any number past the last sector ends the chain."""
    pieces = []
    while number < len(sectors):
        pieces.append(sectors[number])
        if len(pieces) > len(sectors):
            raise LookupError("The chain of sectors runs in a circle.")
        number = following[number]
    return b"".join(pieces)


def _entries(directory: bytes) -> Iterator[tuple[str, int, int]]:
    """The name, in lower case, the first sector and the size of each stream."""
    for offset in range(0, len(directory) - _DIRECTORY_ENTRY.size + 1, _DIRECTORY_ENTRY.size):
        name, _, start, size = _DIRECTORY_ENTRY.unpack_from(directory, offset)
        yield name.decode("utf-16-le", "replace").partition("\0")[0].lower(), start, size
