"""Making indexes.

All three functions take these keywords, which mean what the options of `lstrie index` do:
`sparse` and `collection` (a length), `words` (a rule or a BED file), `left_to_right` (for words),
`memory` (bytes), `threads` and `alphabet` ("auto", "dna" or "protein").
"""

import os
from array import array
from typing import Any, Iterable, Mapping

from ._index import Index, adopt
from ._options import Path, Text, obtain


def _listed(paths: Path | Iterable[Path]) -> Iterable[Path]:
    return [paths] if isinstance(paths, (str, bytes, os.PathLike)) else paths


def build(
    files: Path | Iterable[Path], output: Path | None = None, *, label_files: bool = False,
    **options: Any,
) -> Index:
    """Indexes FASTA or FASTQ files, into the file `output` or else in memory.

    `label_files` names each sequence STEM#NAME after its file, which makes the file a genome.
    """
    action = "label" if label_files else "build"
    return adopt(obtain(action, _listed(files), output=output, **options), output)


def build_from_strings(
    sequences: Mapping[str, Text] | Iterable[tuple[str, Text]],
    output: Path | None = None,
    *,
    starts: Iterable[Iterable[int]] | None = None,
    **options: Any,
) -> Index:
    """Indexes sequences by their headers.

    `starts` makes it a word index: for each sequence in turn, the places where its words start.
    """
    pairs = sequences.items() if isinstance(sequences, Mapping) else sequences
    records: list[Text] = []
    for pair in pairs:
        if isinstance(pair, (str, bytes)):
            raise TypeError("sequences is a mapping of names to sequences, or a list of such pairs")
        header, letters = pair
        records += (str.encode(header, errors="surrogateescape"), letters)
    given: tuple[bytes, ...] = ()
    if starts is not None:
        options = {"words": "given", **options}
        try:
            given = tuple(array("Q", iter(places)).tobytes() for places in starts)
        except OverflowError:
            raise ValueError("a start is negative, or does not fit 64 bits") from None
    return adopt(obtain("build", (), tuple(records), given, output=output, **options), output)


def merge(indexes: Iterable[Path], output: Path | None = None, **options: Any) -> Index:
    """Joins index files of one alphabet and kind, or adds any to a collection that comes first."""
    return adopt(obtain("merge", _listed(indexes), output=output, **options), output)
