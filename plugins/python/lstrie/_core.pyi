from ._capsules import Flag, Handle

_Texts = tuple[str | bytes, ...]
_Columns = tuple[bytes, ...]
_Options = tuple[int, int, int, str | None, str | None, int]
_Seeding = tuple[int, int, int, int, int, int]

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
    words: bytes, sparse: int, words_online: int, memory: int, threads: int, alphabet: int, /
) -> tuple[Handle, bytes]: ...
def check(index: Handle, /) -> None: ...
def stats(index: Handle, /) -> tuple[str, str, str | None, int, int, int, int, int]: ...
def sequences(index: Handle, /) -> list[tuple[str, int]]: ...
def find_sequence(index: Handle, name: bytes, /) -> tuple[int, int]: ...
def extract(index: Handle, sequence: int, start: int, end: int, reverse: bool, /) -> bytes: ...
def locate(
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, options: _Options,
    max_hits: int, /
) -> _Columns: ...
def count(
    index: Handle, flag: Flag | None, patterns: _Texts, first: int, options: _Options,
    by_mismatches: int, /
) -> _Columns: ...
def amplicons(
    index: Handle, flag: Flag | None, primers: _Texts, first: int, options: _Options,
    max_length: int, /
) -> _Columns: ...
def seeds(
    index: Handle, flag: Flag | None, queries: _Texts, first: int, options: _Seeding,
    max_count: int, /
) -> _Columns: ...
