"""An open index, and its searches."""

from __future__ import annotations

import os
from functools import partial
from typing import Any, Callable, Iterable

from . import _core, _options, _threads
from ._capsules import Flag, Handle
from ._options import KMER, SMEM, Path, Search, Seeding, Text
from ._results import (
    AMPLICON_COLUMNS, HIT_COLUMNS, ROUND_COLUMNS, SEED_COLUMNS, STRANDS, Alignment, Amplicon,
    Column, Hit, Joiner, Rounds, Seed, Stats, rows,
)

_Part = tuple[bytes, ...]
_Call = Callable[[Handle, Flag | None, tuple[Text, ...], int], _Part]

_SEEDED_TOGETHER = 1 << 15  # queries in one call of the C module, at most
_LONG_QUERY = 100_000  # symbols; a call for one is handed to a thread, so Ctrl-C need not wait
_ALL = 2**64 - 1
_IN_ALL, _BY_MISMATCHES = False, True  # how to count
_PRIMERS = ("both", "forward", "reverse")


def _seed(names: tuple[str, ...], *row: int) -> Seed:
    low, high, count, at, start, end, sign = row
    return Seed(low, high, count, names[at] if sign else None, start, end, STRANDS[sign])


class Index:
    """An index file, or a FASTA or FASTQ file, which is indexed in memory as by `lstrie.build`.

    Any number of threads may share it. It is pickled by its path.

    Searches for patterns take these keywords, which mean what the options of `lstrie locate` do:
    `gaps`, `edits`, `strand` ("both", "+" or "-"), `degenerate`, `circular`, `il`, `unmasked`,
    `pam`, `pam_before`, `enzyme`, `one_cut`, `exact_start` and `exact_end`.

    A call that ends in `_batch` takes a list of queries, and most return a dict of columns: `query`
    and the fields of the single call's results. `query` and `sequence` are then places in the list
    and in `names`, and `strand` is 1 or -1.
    """

    def __init__(self, path: Path, **options: Any) -> None:
        if "output" in options:
            raise TypeError("Index writes no file; lstrie.build does")
        self._begin(_options.obtain("load", [path], **options), path, options)

    def _begin(self, handle: Handle, path: Path | None, options: dict[str, Any]) -> None:
        self._open: Handle | None = handle
        self._path = None if path is None else os.path.abspath(os.fsdecode(path))
        self._options = options
        self._table: tuple[tuple[str, ...], tuple[int, ...]] | None = None

    @property
    def _handle(self) -> Handle:
        handle = self._open
        if handle is None:
            raise ValueError("the index is closed")
        return handle

    def close(self) -> None:
        """Calls that are under way finish first."""
        self._open = None

    @property
    def closed(self) -> bool:
        return self._open is None

    def _require_open(self) -> None:
        if self.closed:
            raise ValueError("the index is closed")

    def __enter__(self) -> Index:
        self._require_open()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        self._require_open()
        if self._path is None:
            raise TypeError("an index in memory cannot be pickled; build it with an output file")
        return partial(Index, **self._options), (self._path,)

    def __repr__(self) -> str:
        return f"<lstrie.Index {self._path or 'in memory'}{', closed' if self.closed else ''}>"

    # ---- What it holds ----

    @property
    def path(self) -> str | None:
        return self._path

    @property
    def stats(self) -> Stats:
        return Stats(*_core.stats(self._handle))

    def _sequences(self, handle: Handle) -> tuple[tuple[str, ...], tuple[int, ...]]:
        if self._table is None:
            pairs = _core.sequences(handle)
            self._table = tuple(name for name, _ in pairs), tuple(size for _, size in pairs)
        return self._table

    @property
    def names(self) -> tuple[str, ...]:
        return self._sequences(self._handle)[0]

    @property
    def lengths(self) -> tuple[int, ...]:
        return self._sequences(self._handle)[1]

    def __len__(self) -> int:
        return self.stats.sequences

    def _region(
        self, sequence: str | int, start: int | None, end: int | None
    ) -> tuple[int, int, int]:
        """The sequence's number, and the bounds of its slice."""
        if isinstance(sequence, str):
            name = sequence.encode(errors="surrogateescape")
            number, length = _core.find_sequence(self._handle, name)
        else:
            number, length = range(len(self))[sequence], self.lengths[sequence]
        first, last, _ = slice(start, end).indices(length)
        return number, first, max(first, last)

    def fetch(
        self, sequence: str | int, start: int | None = None, end: int | None = None,
        strand: str = "+",
    ) -> str:
        """`[start:end]` of a sequence, by name or number, as it was written; on "-", that slice's
        reverse complement."""
        number, first, last = self._region(sequence, start, end)
        reverse = bool(_options.choice("strand", strand, ("+", "-")))
        letters = _core.extract(self._handle, number, first, last, reverse)
        return letters.decode("latin-1")

    def check(self) -> None:
        """Verifies every checksum and the structure. Raises ValueError if the index is damaged."""
        handle = self._handle
        _threads.run(lambda _, __: _core.check(handle))

    # ---- Running searches ----

    def _one(
        self, call: _Call, queries: tuple[Text, ...]
    ) -> tuple[tuple[str, ...], Iterable[tuple[int, ...]]]:
        """The names of the sequences, and the rows that one query gives."""
        handle = self._handle
        if isinstance(queries[0], (str, bytes)) and len(queries[0]) > _LONG_QUERY:
            [part] = _threads.run(lambda flag, _: call(handle, flag, queries, 0))
        else:
            part = call(handle, None, queries, 0)
        return self._sequences(handle)[0], rows(part)

    def _many(
        self, call: _Call, names: tuple[str, ...], queries: tuple[Text, ...], size: int,
        threads: int,
    ) -> dict[str, Column]:
        """The columns that `names` names, from calls for `size` queries each."""
        handle = self._handle
        joiner = Joiner(names)

        def answer(flag: Flag, part: int) -> None:
            first = part * size
            joiner.add(part, call(handle, flag, queries[first:first + size], first))

        _threads.run(answer, max(1, -(-len(queries) // size)), threads)
        return joiner.columns

    def _many_patterns(
        self, call: _Call, names: tuple[str, ...], patterns: tuple[Text, ...], search: Search,
        threads: int,
    ) -> dict[str, Column]:
        size = _core.batch_size(self._handle, search, len(patterns), _threads.checked(threads))
        size += size % 2  # so that no pair of primers is parted
        return self._many(call, names, patterns, size, threads)

    # ---- Patterns ----

    def locate(
        self, pattern: Text, mismatches: int = 0, *, max_hits: int = 0, **options: Any
    ) -> list[Hit]:
        """The hits of a pattern, by sequence, start and strand. `max_hits` of 0 lists all."""
        search = _options.search(mismatches, **options)
        names, found = self._one(partial(_core.locate, search, max_hits), (pattern,))
        return [Hit(names[at], start, end, wrong, STRANDS[sign])
                for at, start, end, wrong, sign in found]

    def locate_batch(
        self, patterns: Iterable[Text], mismatches: int = 0, *, max_hits: int = 0,
        threads: int = 1, **options: Any,
    ) -> dict[str, Column]:
        search = _options.search(mismatches, **options)
        call = partial(_core.locate, search, max_hits)
        return self._many_patterns(call, HIT_COLUMNS, _options.batch(patterns), search, threads)

    def align(
        self, pattern: Text, mismatches: int = 0, *, max_hits: int = 0, **options: Any
    ) -> list[Alignment]:
        """The hits of `locate`, each with its alignment."""
        return self.align_batch([pattern], mismatches, max_hits=max_hits, **options)[0]

    def align_batch(
        self, patterns: Iterable[Text], mismatches: int = 0, *, max_hits: int = 0,
        threads: int = 1, **options: Any,
    ) -> list[list[Alignment]]:
        """A list for each pattern."""
        search, queries = _options.search(mismatches, **options), _options.batch(patterns)
        lines: dict[int, bytes] = {}

        def call(handle: Handle, flag: Flag | None, part: tuple[Text, ...], first: int) -> _Part:
            *columns, lines[first] = _core.align(search, max_hits, handle, flag, part, first)
            return tuple(columns)

        names = self.names
        hits = self._many_patterns(call, HIT_COLUMNS, queries, search, threads)
        text = b"".join(lines[first] for first in sorted(lines)).decode().splitlines()
        found: list[list[Alignment]] = [[] for _ in queries]
        for query, at, start, end, wrong, sign, line in zip(*hits.values(), text):
            hit = Hit(names[at], start, end, wrong, STRANDS[sign])
            found[query].append(Alignment(hit, *line.split()))
        return found

    def _counts(self, search: Search, how: bool, patterns: Iterable[Text], threads: int) -> Column:
        call, queries = partial(_core.count, search, how), _options.batch(patterns)
        return self._many_patterns(call, ("count",), queries, search, threads)["count"]

    def count(self, pattern: Text, mismatches: int = 0, **options: Any) -> int:
        """The number of a pattern's hits."""
        search = _options.search(mismatches, **options)
        [total] = _core.count(search, _IN_ALL, self._handle, None, (pattern,), 0)
        return memoryview(total).cast("q")[0]

    def count_batch(
        self, patterns: Iterable[Text], mismatches: int = 0, *, threads: int = 1, **options: Any
    ) -> Column:
        search = _options.search(mismatches, **options)
        return self._counts(search, _IN_ALL, patterns, threads)

    def count_by_mismatches(self, pattern: Text, mismatches: int = 0, **options: Any) -> list[int]:
        """The numbers of a pattern's hits with 0, 1, ... mismatches: a guide's off-targets."""
        search = _options.search(mismatches, **options)
        [totals] = _core.count(search, _BY_MISMATCHES, self._handle, None, (pattern,), 0)
        return memoryview(totals).cast("q").tolist()

    def count_by_mismatches_batch(
        self, patterns: Iterable[Text], mismatches: int = 0, *, threads: int = 1, **options: Any
    ) -> dict[int, Column]:
        """A column for each number of mismatches, with a row for each pattern."""
        search = _options.search(mismatches, **options)
        totals = self._counts(search, _BY_MISMATCHES, patterns, threads)
        classes = search.mismatches + 1
        return {wrong: Column("q", totals[wrong::classes]) for wrong in range(classes)}

    def amplicons(
        self, forward: Text, reverse: Text, mismatches: int = 0, *, max_length: int = 4000,
        **options: Any,
    ) -> list[Amplicon]:
        """Every PCR product of two primers, both written 5' to 3'. With `anneal=N` only their last
        N bases need to bind, and a product spans those sites."""
        search = _options.search(mismatches, **options)
        names, found = self._one(partial(_core.amplicons, search, max_length), (forward, reverse))
        return [Amplicon(names[at], start, end, wrong, STRANDS[sign], _PRIMERS[primers])
                for at, start, end, wrong, sign, primers in found]

    def amplicons_batch(
        self, pairs: Iterable[tuple[Text, Text]], mismatches: int = 0, *, max_length: int = 4000,
        threads: int = 1, **options: Any,
    ) -> dict[str, Column]:
        """`primers` is 0 for both, 1 for the forward one alone and 2 for the reverse one."""
        search = _options.search(mismatches, **options)
        call = partial(_core.amplicons, search, max_length)
        return self._many_patterns(call, AMPLICON_COLUMNS, _options.primers(pairs), search, threads)

    # ---- Genomes ----

    @property
    def genomes(self) -> tuple[str, ...]:
        """The sequences' names up to their last "#", each once and in the index's order."""
        return _core.genomes(self._handle)

    def _by_genome(
        self, call: _Call, queries: tuple[Text, ...], search: Search, threads: int
    ) -> dict[str, Column]:
        genomes = self.genomes
        counts = self._many_patterns(call, ("count",), queries, search, threads)["count"]
        return {name: Column("q", counts[at::len(genomes)]) for at, name in enumerate(genomes)}

    def count_by_genome(self, pattern: Text, mismatches: int = 0, **options: Any) -> dict[str, int]:
        """The number of a pattern's hits in each genome."""
        columns = self.count_by_genome_batch([pattern], mismatches, **options)
        return {genome: count for genome, [count] in columns.items()}

    def count_by_genome_batch(
        self, patterns: Iterable[Text], mismatches: int = 0, *, threads: int = 1, **options: Any
    ) -> dict[str, Column]:
        """A column for each genome, with a row for each pattern."""
        search = _options.search(mismatches, **options)
        call = partial(_core.count_by_genome, search, 0)
        return self._by_genome(call, _options.batch(patterns), search, threads)

    def amplicons_by_genome(
        self, forward: Text, reverse: Text, mismatches: int = 0, **options: Any
    ) -> dict[str, int]:
        """The number of PCR products in each genome. It takes the keywords of `amplicons`."""
        columns = self.amplicons_by_genome_batch([(forward, reverse)], mismatches, **options)
        return {genome: count for genome, [count] in columns.items()}

    def amplicons_by_genome_batch(
        self, pairs: Iterable[tuple[Text, Text]], mismatches: int = 0, *, max_length: int = 4000,
        threads: int = 1, **options: Any,
    ) -> dict[str, Column]:
        """A column for each genome, with a row for each pair."""
        search = _options.search(mismatches, **options)
        call = partial(_core.amplicons_by_genome, search, max_length)
        return self._by_genome(call, _options.primers(pairs), search, threads)

    def mappability(
        self, k: int, mismatches: int = 0, *,
        regions: Iterable[tuple[str | int, int | None, int | None]] | None = None,
        strand: str = "both", threads: int = 1,
    ) -> dict[str, Column]:
        """The columns `sequence`, `start`, `end` and `count`: each k-mer that starts in such a
        stretch has `count` hits, and so a mappability of 1 / `count`.

        `regions` limits the starts to slices, each given as for `fetch`. `strand` is "both" or "+".
        """
        handle, strands = self._handle, _options.choice("strand", strand, ("both", "+"))
        bounds = None
        if regions is not None:
            bounds = Column("q", [n for region in regions for n in self._region(*region)]).tobytes()
        question = (k, mismatches, strands, bounds, _threads.checked(threads))
        joiner = Joiner(("sequence", "start", "end", "count"))
        _threads.run(lambda flag, _: joiner.add(0, _core.mappability(handle, flag, *question)))
        return joiner.columns

    # ---- Seeds ----

    def _seeds(self, query: Text, seeding: Seeding, max_count: int) -> list[Seed]:
        names, found = self._one(partial(_core.seeds, seeding, max_count), (query,))
        return [_seed(names, *row) for row in found]

    def _many_reads(
        self, call: _Call, columns: tuple[str, ...], queries: Iterable[Text], threads: int
    ) -> dict[str, Column]:
        batch = _options.batch(queries)
        shares = 1 if _threads.checked(threads) == 1 else 4 * threads
        size = min(len(batch) // shares + 1, _SEEDED_TOGETHER)
        return self._many(call, columns, batch, size, threads)

    def _seeds_batch(
        self, queries: Iterable[Text], seeding: Seeding, max_count: int, threads: int
    ) -> dict[str, Column]:
        call = partial(_core.seeds, seeding, max_count)
        return self._many_reads(call, SEED_COLUMNS, queries, threads)

    def smems(
        self, read: Text, min_length: int = 19, *, max_count: int = 20, min_count: int = 1,
        strand: str = "both", threads: int = 1,
    ) -> list[Seed]:
        """The super-maximal exact matches. One that occurs over `max_count` times is not placed."""
        seeding = _options.seeding(SMEM, strand, min_length, min_count=min_count, threads=threads)
        return self._seeds(read, seeding, max_count)

    def smems_batch(
        self, reads: Iterable[Text], min_length: int = 19, *, max_count: int = 20,
        min_count: int = 1, strand: str = "both", threads: int = 1,
    ) -> dict[str, Column]:
        seeding = _options.seeding(SMEM, strand, min_length, min_count=min_count)
        return self._seeds_batch(reads, seeding, max_count, threads)

    def seed_rounds(
        self, read: Text, min_length: int = 19, *, max_count: int = 20, **options: Any
    ) -> Rounds:
        """The seeds of BWA-MEM's three rounds, with its defaults.

        The keywords are `strand`, and `reseed_length`, `reseed_count` and `tile_count` of
        `lst_seed_options_t`. A seed that occurs over `max_count` times is not placed.
        """
        call = partial(_core.seed_rounds, _options.rounds(min_length, **options), max_count)
        names, found = self._one(call, (read,))
        rounds = Rounds([], [], [])
        for *row, number in found:
            rounds[number].append(_seed(names, *row))
        return rounds

    def seed_rounds_batch(
        self, reads: Iterable[Text], min_length: int = 19, *, max_count: int = 20,
        threads: int = 1, **options: Any,
    ) -> dict[str, Column]:
        """`round` is 0 for an SMEM, 1 for a seed from re-seeding and 2 for a tile."""
        call = partial(_core.seed_rounds, _options.rounds(min_length, **options), max_count)
        return self._many_reads(call, ROUND_COLUMNS, reads, threads)

    def mems(
        self, query: Text, min_length: int = 20, *, unique: str = "no", strand: str = "both",
        threads: int = 1,
    ) -> list[Seed]:
        """The maximal exact matches; with `unique` as "ref" or "both", those that occur once."""
        seeding = _options.seeding(_options.mem_kind(unique), strand, min_length, threads=threads)
        return self._seeds(query, seeding, _ALL)

    def mems_batch(
        self, queries: Iterable[Text], min_length: int = 20, *, unique: str = "no",
        strand: str = "both", threads: int = 1,
    ) -> dict[str, Column]:
        seeding = _options.seeding(_options.mem_kind(unique), strand, min_length)
        return self._seeds_batch(queries, seeding, _ALL, threads)

    def kmers(self, read: Text, k: int, *, step: int = 1, strand: str = "both") -> list[Seed]:
        """The hits of the k-mers that start at multiples of `step`."""
        return self._seeds(read, _options.seeding(KMER, strand, k, step=step), _ALL)

    def kmers_batch(
        self, reads: Iterable[Text], k: int, *, step: int = 1, strand: str = "both",
        threads: int = 1,
    ) -> dict[str, Column]:
        seeding = _options.seeding(KMER, strand, k, step=step)
        return self._seeds_batch(reads, seeding, _ALL, threads)


def adopt(handle: Handle, path: Path | None) -> Index:
    """An Index of one that has just been built."""
    index = Index.__new__(Index)
    index._begin(handle, path, {})
    return index
