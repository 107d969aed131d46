"""Reads the TSV file that bench/run writes, and judges each row against its target."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path


def figure(value: float) -> str:
    """Three significant digits, or all those before the point."""
    decimals = max(0, 2 - math.floor(math.log10(value))) if value > 0 else 0
    return f"{value:,.{decimals}f}"


def quantity(value: float, unit: str) -> str:
    if unit == "s" and value < 0.1:
        return f"{figure(value * 1000)} ms"
    if unit == "%":
        return f"{value:.3f}%" if value > 99 else f"{figure(value)}%"
    return f"{figure(value)} {unit}"


@dataclass(frozen=True)
class Row:
    """The columns are those of `row` in lib/measure.sh, between the group and the release."""

    group: str
    work: str
    unit: str
    lstrie: str
    against: str
    theirs: str
    target: str
    runs: str
    release: str = ""

    def has_peer(self) -> bool:
        return bool(self.against) and not self.against.startswith(("lstrie", "the "))

    @property
    def advantage(self) -> float:
        """Above 1 where lstrie needs less than the other side."""
        return float(self.theirs) / float(self.lstrie)

    def describe_ratio(self) -> str:
        if not self.against:
            return ""
        better, worse = ("faster", "slower") if self.is_time() else ("smaller", "larger")
        if self.advantage >= 1:
            return f"{figure(self.advantage)}× {better}"
        return f"{figure(1 / self.advantage)}× {worse}"

    def is_time(self) -> bool:
        return self.unit.partition("/")[0] in ("s", "ns")

    def describe_target(self) -> str:
        if not self.target:
            return ""
        kind, bound = self.target.split(":")
        wording = {
            "faster": "no slower" if bound == "1" else f"{bound}× as fast",
            "within": f"within {bound}×",
            "max": f"at most {bound}",
            "min": f"at least {bound}",
        }
        return f"{wording[kind]}: {'**missed**' if self.misses_target() else 'met'}"

    def misses_target(self) -> bool:
        kind, _, bound = self.target.partition(":")
        if kind == "faster":
            return self.advantage < float(bound)
        if kind == "within":
            return self.advantage < 1 / float(bound)
        if kind == "max":
            return float(self.lstrie) > float(bound)
        return kind == "min" and float(self.lstrie) < float(bound)


def read_results(path: Path) -> tuple[list[list[str]], list[Row]]:
    """Returns the facts about the machine, each a key and a value, and the rows."""
    lines = path.read_text(encoding="utf-8").splitlines()
    facts = [line[2:].split("\t") for line in lines if line.startswith("# ")]
    table = csv.DictReader((line for line in lines if not line.startswith("# ")), delimiter="\t")
    return facts, [Row(**fields) for fields in table]
