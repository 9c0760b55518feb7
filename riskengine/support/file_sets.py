"""Files that are given together, read within one limit of size."""

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import IO

from riskengine._errors import TooLargeError
from riskengine.support.documents import MAX_DOCUMENT_BYTES

MAX_FILES = 100


def check_size(sizes: list[int]) -> None:
    if len(sizes) > MAX_FILES or (len(sizes) > 1 and sum(sizes) > MAX_DOCUMENT_BYTES):
        raise TooLargeError(f"A model may have {MAX_FILES} files, of {MAX_DOCUMENT_BYTES // 1_000_000} MB in all.")


def read_together(files: Iterable[tuple[str, IO[bytes]]]) -> dict[str, bytes]:
    """Each file's content by its name. A name that comes again is numbered, so that no file hides another."""
    contents: dict[str, bytes] = {}
    for number, (name, file) in enumerate(files, 1):
        while name in contents:
            name += f" ({number})"
        contents[name] = file.read(MAX_DOCUMENT_BYTES + 1)
        check_size(list(map(len, contents.values())))
    return contents


def read_files(paths: Iterable[str | PathLike[str]]) -> dict[str, bytes]:
    def opened() -> Iterator[tuple[str, IO[bytes]]]:
        for path in map(Path, paths):
            with path.open("rb") as file:
                yield str(path), file

    return read_together(opened())
