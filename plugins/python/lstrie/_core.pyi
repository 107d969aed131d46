from ._capsules import Flag, Handle
from ._options import Search, Seeding

_Texts = tuple[str | bytes, ...]
_Columns = tuple[bytes, ...]

VERSION: str
DEGENERATE: int
CIRCULAR: int
IL: int
UNMASKED: int
PAM_BEFORE: int
ONE_CUT: int

def new_flag() -> Flag: ...
def set_flag(flag: Flag, /) -> None: ...
def build(
    flag: Flag | None, action: str, paths: _Texts, records: _Texts, starts: _Texts, output: bytes,
    words: bytes, sparse: int, collection: int, words_online: int, memory: int, threads: int,
    alphabet: int, /
) -> tuple[Handle, bytes]: ...
def check(index: Handle, /) -> None: ...
def stats(index: Handle, /) -> tuple[str, str, str | None, int, int, int, int, int]: ...
def sequences(index: Handle, /) -> list[tuple[str, int]]: ...
def find_sequence(index: Handle, name: bytes, /) -> tuple[int, int]: ...
def extract(index: Handle, sequence: int, start: int, end: int, reverse: bool, /) -> bytes: ...
def batch_size(index: Handle, options: Search, patterns: int, threads: int, /) -> int: ...
def locate(
    options: Search, max_hits: int,
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, /
) -> _Columns: ...
def align(
    options: Search, max_hits: int,
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, /
) -> _Columns: ...
def count(
    options: Search, by_mismatches: bool,
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, /
) -> _Columns: ...
def amplicons(
    options: Search, max_length: int,
    index: Handle, flag: Flag | None, primers: _Texts, first: int, /
) -> _Columns: ...
def genomes(index: Handle, /) -> tuple[str, ...]: ...
def count_by_genome(
    options: Search, unused: int,
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, /
) -> _Columns: ...
def amplicons_by_genome(
    options: Search, max_length: int,
    index: Handle, flag: Flag | None, primers: _Texts, first: int, /
) -> _Columns: ...
def mappability(
    index: Handle, flag: Flag | None, length: int, mismatches: int, strand: int,
    regions: bytes | None, threads: int, /
) -> _Columns: ...
def seeds(
    options: Seeding, max_count: int,
    index: Handle, flag: Flag | None, queries: _Texts, first: int, /
) -> _Columns: ...
def seed_rounds(
    options: Seeding, max_count: int,
    index: Handle, flag: Flag | None, queries: _Texts, first: int, /
) -> _Columns: ...
