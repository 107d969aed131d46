"""Exact matching in DNA and protein.

>>> import lstrie
>>> index = lstrie.build_from_strings({"chr1": "TTGATTACATT"})
>>> index.locate("GATTACA")
[Hit(sequence='chr1', start=2, end=9, mismatches=0, strand='+')]
"""

from ._build import build, build_from_strings, merge
from ._core import VERSION
from ._index import Index
from ._results import Alignment, Amplicon, Column, Hit, Rounds, Seed, Stats

__version__ = VERSION
__all__ = [
    "Alignment", "Amplicon", "Column", "Hit", "Index", "Rounds", "Seed", "Stats", "build",
    "build_from_strings", "merge",
]
