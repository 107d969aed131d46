"""Draws lstrie's advantage over its peers as an SVG bar chart on a logarithmic axis.

The chart has a background of its own, so it is readable even where a page's theme differs from the
system's, which is the one that its colours follow."""

import math
from dataclasses import dataclass
from html import escape

from results import Row

WIDTH = 920
LABELS_END = 470
PLOT_LEFT, PLOT_RIGHT = 570, 800  # leaves room for a figure beyond the end of any bar
TOP, ROW_HEIGHT, BAR_HEIGHT, BOTTOM = 46, 21, 13, 34

STYLE = """
text { font: 12px system-ui, sans-serif; fill: #1f2328 }
.title { font-size: 14px; font-weight: 600 }
.quiet { fill: #59636e }
.ground { fill: #ffffff } .band { fill: #f3f5f7 }
.grid { stroke: #d1d9e0 } .even { stroke: #59636e }
.win { fill: #0969da } .loss { fill: #d1600a }
@media (prefers-color-scheme: dark) {
  text { fill: #f0f6fc } .quiet { fill: #9ba4ae }
  .ground { fill: #0d1117 } .band { fill: #181e27 }
  .grid { stroke: #3d444d } .even { stroke: #9ba4ae }
  .win { fill: #4493f8 } .loss { fill: #f0883e }
}
"""


@dataclass(frozen=True)
class Axis:
    """Spans these powers of ten."""

    lowest: float
    highest: float

    def place(self, ratio: float) -> float:
        share = (math.log10(ratio) - self.lowest) / (self.highest - self.lowest)
        return round(PLOT_LEFT + share * (PLOT_RIGHT - PLOT_LEFT), 1)


def text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> str:
    attributes = f'x="{x:g}" y="{y:g}" text-anchor="{anchor}" class="{style}"'
    return f"<text {attributes}>{escape(words)}</text>"


def box(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" class="{style}"/>'


def draw_grid(axis: Axis, bottom: int) -> list[str]:
    shapes = []
    for power in range(math.ceil(axis.lowest), math.floor(axis.highest) + 1):
        x = axis.place(10.0**power)
        style, label = ("grid", f"{10 ** abs(power):,}×") if power else ("even", "equal")
        shapes.append(f'<path d="M{x:g} {TOP}V{bottom + 4}" class="{style}"/>')
        shapes.append(text(x, bottom + 18, label, "middle", "quiet"))
    return shapes


def draw_bar(axis: Axis, row: Row, top: int) -> list[str]:
    left, right = sorted((axis.place(1), axis.place(row.advantage)))
    wins = row.advantage >= 1
    y = top + (ROW_HEIGHT - BAR_HEIGHT) / 2
    baseline = top + ROW_HEIGHT - 6
    return [
        text(LABELS_END, baseline, row.against, "end", "quiet"),
        box(left, y, max(right - left, 1), BAR_HEIGHT, "win" if wins else "loss"),
        text(right + 5 if wins else left - 5, baseline, row.describe_ratio(),
             "start" if wins else "end"),
    ]


def draw_chart(rows: list[Row]) -> str:
    """Rows of the same work must be neighbours. They share one label and one band."""
    powers = [math.log10(row.advantage) for row in rows]
    axis = Axis(min(*powers, -0.3), max(*powers, 1))
    bottom = TOP + ROW_HEIGHT * len(rows)
    works = list(dict.fromkeys(row.work for row in rows))

    bands, bars = [], []
    for number, row in enumerate(rows):
        top = TOP + ROW_HEIGHT * number
        if works.index(row.work) % 2 == 0:
            bands.append(box(8, top, WIDTH - 16, ROW_HEIGHT, "band"))
        if number == 0 or row.work != rows[number - 1].work:
            bars.append(text(16, top + ROW_HEIGHT - 6, row.work))
        bars += draw_bar(axis, row, top)

    title = "lstrie against its peers, one thread: further right is better (logarithmic scale)"
    height = bottom + BOTTOM
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}"'
        f' viewBox="0 0 {WIDTH} {height}" role="img">',
        f"<title>{title}</title>",
        f"<style>{STYLE}</style>",
        box(0, 0, WIDTH, height, "ground"),
        text(16, 28, title, style="title"),
        *bands, *draw_grid(axis, bottom), *bars,
        "</svg>\n",
    ])
