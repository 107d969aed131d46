"""What searches return. None of it refers to the index."""

from __future__ import annotations

from array import array
from importlib import import_module
from threading import Lock
from typing import TYPE_CHECKING, Any, Iterable, NamedTuple, Sequence

if TYPE_CHECKING:
    _Array = array[int]
else:
    _Array = array


class Hit(NamedTuple):
    """A place on the forward strand, from 0 and half open, as a line of BED gives it.

    With gaps, `mismatches` counts the differences of every kind.
    """

    sequence: str
    start: int
    end: int
    mismatches: int
    strand: str


class Alignment(NamedTuple):
    """How a pattern lies on a hit.

    `pattern`, `site` and `operations` have a character for each column, in the pattern's direction.
    An operation is "=", "X", "I" for a bulge in the pattern or "D" for one in the target. `cigar`
    goes along the forward strand.
    """

    hit: Hit
    pattern: str
    site: str
    operations: str
    cigar: str


class Amplicon(NamedTuple):
    """A PCR product. `primers` is "both", or "forward" or "reverse" if that one makes it alone."""

    sequence: str
    start: int
    end: int
    mismatches: int
    strand: str
    primers: str


class Seed(NamedTuple):
    """One place of an interval of a query that has `occurrences` in all.

    An interval that is too frequent to be listed has None, -1, -1 and "*" for its place.
    """

    query_start: int
    query_end: int
    occurrences: int
    sequence: str | None
    start: int
    end: int
    strand: str


class Rounds(NamedTuple):
    """The seeds that BWA-MEM takes from a read, in its three rounds."""

    smems: list[Seed]
    reseeds: list[Seed]
    tiles: list[Seed]


class Stats(NamedTuple):
    """Figures about an index, as `lstrie stats` names them."""

    alphabet: str
    kind: str
    words: str | None
    min_length: int
    sequences: int
    symbols: int
    leaves: int
    bytes: int


class Column(_Array):
    """An `array.array` of 64-bit integers, which NumPy and pandas take without a copy."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        view = import_module("numpy").asarray(memoryview(self), dtype)
        return view.copy() if copy else view


STRANDS = ("*", "+", "-")  # by a column's 0, 1 and -1
HIT_COLUMNS = ("query", *Hit._fields)
AMPLICON_COLUMNS = ("query", *Amplicon._fields)
SEED_COLUMNS = ("query", *Seed._fields)
ROUND_COLUMNS = (*SEED_COLUMNS, "round")


class Joiner:
    """Puts together the columns that the C module gives for each part of a batch.

    Parts come from any thread in any order. Each is let go once it is copied, so that the answer
    is held only once.
    """

    def __init__(self, names: Sequence[str]) -> None:
        self.columns = {name: Column("q") for name in names}
        self._early: dict[int, tuple[bytes, ...]] = {}
        self._next = 0
        self._lock = Lock()

    def add(self, number: int, part: tuple[bytes, ...]) -> None:
        with self._lock:
            self._early[number] = part
            while self._next in self._early:
                for column, values in zip(self.columns.values(), self._early.pop(self._next)):
                    column.frombytes(values)
                self._next += 1


def rows(part: tuple[bytes, ...]) -> Iterable[tuple[int, ...]]:
    """The rows of the answer to one query, without the query's number."""
    return zip(*[memoryview(values).cast("q") for values in part[1:]])
