"""Turning keyword arguments into what the C module takes."""

import os
import warnings
from typing import Any, Iterable, NamedTuple, Sequence

from . import _core, _threads
from ._capsules import Handle

Text = str | bytes
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

SMEM, MEM, KMER = 0, 1, 4  # lst_seed_kind_t


class Search(NamedTuple):
    """The fields of lst_search_options_t, in the order in which the C module reads them."""

    mismatches: int
    strand: int
    flags: int
    pam: str | None
    enzyme: str | None
    exact_end: int
    exact_start: int
    gaps: int
    anneal: int


class Seeding(NamedTuple):
    """The same for lst_seed_options_t."""

    kind: int
    strand: int
    min_length: int
    min_count: int = 0
    step: int = 0
    threads: int = 0
    reseed_length: int = 0
    reseed_count: int = 0
    tile_count: int = 0


def choice(name: str, value: object, choices: Sequence[object]) -> int:
    """The place of a value among the choices, which are in the order of the C enumeration."""
    if value not in choices:
        raise ValueError(f"{name} is one of {', '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def strand_number(strand: str) -> int:
    return choice("strand", strand, ("both", "+", "-"))


def search(
    mismatches: int = 0,
    *,
    gaps: int = 0,
    edits: int = 0,
    strand: str = "both",
    degenerate: bool = False,
    circular: bool = False,
    il: bool = False,
    unmasked: bool = False,
    pam: str | Iterable[str] | None = None,
    pam_before: bool = False,
    enzyme: str | None = None,
    one_cut: bool = False,
    exact_start: int = 0,
    exact_end: int = 0,
    anneal: int = 0,
) -> Search:
    if edits:
        if mismatches or gaps:
            raise ValueError("edits stands for both mismatches and gaps; give one or the other")
        mismatches = gaps = edits
    flags = (
        (_core.DEGENERATE if degenerate else 0)
        | (_core.CIRCULAR if circular else 0)
        | (_core.IL if il else 0)
        | (_core.UNMASKED if unmasked else 0)
        | (_core.PAM_BEFORE if pam_before else 0)
        | (_core.ONE_CUT if one_cut else 0)
    )
    pams = pam if pam is None or isinstance(pam, str) else ",".join(pam)
    return Search(
        mismatches, strand_number(strand), flags, pams, enzyme, exact_end, exact_start, gaps, anneal
    )


def seeding(
    kind: int, strand: str, min_length: int, *, min_count: int = 1, step: int = 1, threads: int = 1
) -> Seeding:
    if min(min_length, min_count, step) < 1:  # the library would take a 0 for its default
        raise ValueError("a seed's length, count and step are at least 1")
    return Seeding(
        kind, strand_number(strand), min_length, min_count, step, _threads.checked(threads)
    )


def rounds(
    min_length: int, *, strand: str = "both", reseed_length: int | None = None,
    reseed_count: int = 10, tile_count: int = 20,
) -> Seeding:
    if min(min_length, reseed_count, tile_count, 1 if reseed_length is None else reseed_length) < 1:
        raise ValueError("a seed's length and count are at least 1")
    return Seeding(SMEM, strand_number(strand), min_length, reseed_length=reseed_length or 0,
                   reseed_count=reseed_count, tile_count=tile_count)


def mem_kind(unique: str) -> int:
    return MEM + choice("unique", unique, ("no", "ref", "both"))


def batch(queries: Iterable[Any]) -> tuple[Any, ...]:
    """One string would otherwise be taken for a batch of its letters."""
    if isinstance(queries, (str, bytes)):
        raise TypeError("a batch is a list of sequences, not one sequence")
    return tuple(queries)


def primers(pairs: Iterable[tuple[Text, Text]]) -> tuple[Text, ...]:
    each = map(batch, batch(pairs))
    return tuple(primer for forward, reverse in each for primer in (forward, reverse))


def obtain(
    action: str,
    paths: Iterable[Path] = (),
    records: tuple[Text, ...] = (),
    starts: tuple[bytes, ...] = (),
    *,
    output: Path | None = None,
    sparse: int = 0,
    collection: int = 0,
    words: Path | None = None,
    left_to_right: bool = False,
    memory: int = 0,
    threads: int = 1,
    alphabet: str = "auto",
) -> Handle:
    """Opens, builds or merges, and passes on the library's warnings."""
    names = tuple(map(os.fsencode, paths))
    target, rule = (b"" if path is None else os.fsencode(path) for path in (output, words))
    if (output is not None and not target) or (words is not None and not rule):
        raise ValueError("output and words cannot be empty")
    if left_to_right and not rule:
        raise ValueError("left_to_right is for word indexes")
    for name in (*names, rule):
        if os.path.exists(target) and os.path.exists(name) and os.path.samefile(name, target):
            raise ValueError(f"{os.fsdecode(target)} is an input too")
    kind = choice("alphabet", alphabet, ("auto", "dna", "protein"))
    numbers = (sparse, collection, bool(left_to_right), memory, _threads.checked(threads), kind)
    [(handle, remarks)] = _threads.run(
        lambda flag, _: _core.build(flag, action, names, records, starts, target, rule, *numbers),
        tidy=bool(target),
    )
    for remark in remarks.splitlines():
        warnings.warn(remark.decode(errors="replace"), stacklevel=3)
    return handle
