"""Times the Python package, and its peers where they do the same. Writes a key and a value a line.

Usage: python python_calls.py INDEX FASTA PATTERNS_FASTA
"""

import random
import sys
import time
from pathlib import Path
from typing import Callable

import lstrie

CALLS = 100_000


def report(key: str, work: Callable[[], object], unit: float) -> object:
    start = time.perf_counter()
    result = work()
    print(f"{key}\t{(time.perf_counter() - start) / unit:.6g}")
    return result


def main(index_path: str, fasta: str, patterns_path: str) -> None:
    import mappy
    import pysam

    patterns = Path(patterns_path).read_text().split()[1::2]
    report("batch", lambda: lstrie.Index(index_path).locate_batch(patterns), 1)
    index, each = lstrie.Index(index_path), CALLS * 1e-9
    report("locate", lambda: sum(len(index.locate(one)) for one in patterns[:CALLS]), each)
    report("count", lambda: sum(index.count(one) for one in patterns[:CALLS]), each)

    name, draw = index.names[0], random.Random(7)
    starts = [draw.randrange(index.lengths[0] - 100) for _ in range(CALLS)]
    file, aligner = pysam.FastaFile(fasta), mappy.Aligner(fasta, preset="sr")
    ours = report("fetch", lambda: [index.fetch(name, at, at + 100) for at in starts], each)
    if ours != report("pysam", lambda: [file.fetch(name, at, at + 100) for at in starts], each):
        sys.exit("lstrie and pysam fetch different bases")
    report("mappy", lambda: [aligner.seq(name, at, at + 100) for at in starts], each)


if __name__ == "__main__":
    main(*sys.argv[1:])
