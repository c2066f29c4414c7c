"""The results of partitions, which wait for a second pass in a temporary file once they outgrow memory."""

import pickle
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Generic, TypeVar

from sameas.errors import SameasError

T = TypeVar("T")
BYTES_IN_MEMORY = 128 * 2**20


class Shelf(Generic[T]):
    """Add everything, and then read it as often as needed."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._count = file, 0

    def add(self, item: T) -> None:
        try:
            pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            raise SameasError(
                f"Cannot write to {tempfile.gettempdir()} ({error.strerror}). Set TMPDIR to a folder with more room."
            ) from error
        self._count += 1

    def __iter__(self) -> Iterator[T]:
        position = 0
        for _ in range(self._count):
            self._file.seek(position)
            item = pickle.load(self._file)
            position = self._file.tell()
            yield item

    def close(self) -> None:
        self._file.close()


@contextmanager
def shelf(_: type[T]) -> Iterator[Shelf[T]]:
    with tempfile.SpooledTemporaryFile(BYTES_IN_MEMORY) as file:
        yield Shelf(file)
