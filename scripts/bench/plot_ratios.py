#!/usr/bin/env python3
"""Draw FLINT's time over ours from the first table of scripts/bench/compare, as an SVG on standard output.

scripts/bench/plot_ratios.py < docs/performance.md > docs/performance.svg
"""

import math
import sys
from collections import defaultdict
from collections.abc import Iterable
from itertools import dropwhile, takewhile

from plot_methods import text

COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#555555"]
WIDTH, HEIGHT, LEFT, TOP = 620, 320, 60, 40
OCTAVES, DECADES = (5, 20), 4


def read_curves(lines: Iterable[str]) -> dict[tuple[int, str], list[tuple[int, float]]]:
    """The bits and ratios for each genus and z."""
    table = takewhile(lambda line: line.startswith("|"), dropwhile(lambda line: "| ratio |" not in line, lines))
    titles, _, *rows = ([cell.strip() for cell in line.split("|")] for line in table)
    curves = defaultdict(list)
    for row in (dict(zip(titles, cells)) for cells in rows):
        curves[int(row["genus"]), row["z"]].append((int(row["bits"]), float(row["ratio"])))
    return curves


def position(bits: float, ratio: float) -> tuple[float, float]:
    x = (math.log2(bits) - OCTAVES[0]) / (OCTAVES[1] - OCTAVES[0])
    return round(LEFT + x * WIDTH, 1), round(TOP + HEIGHT * (1 - math.log10(ratio) / DECADES), 1)


def main() -> None:
    try:
        curves = read_curves(sys.stdin)
    except ValueError:
        sys.exit("plot_ratios.py: standard input holds no table from scripts/bench/compare")
    width, height = LEFT + WIDTH + 50, TOP + HEIGHT + 45
    style = 'font-family="sans-serif" font-size="12"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {style}>')
    print(f'<rect width="{width}" height="{height}" fill="white"/>')
    print(text(LEFT, 20, "FLINT's time over ours: solid at z = 0, dashed at a generic z", "start"))
    for ratio in (1, 2, 10, 100, 1000, 10000):
        y = position(32, ratio)[1]
        print(f'<path d="M{LEFT} {y}h{WIDTH}" stroke="#ddd"/>', text(LEFT - 6, y + 4, f"{ratio:,}", "end"))
    for bits in (53, 256, 1024, 4096, 65536, 1048576):
        x = position(bits, 1)[0]
        print(f'<path d="M{x} {TOP}v{HEIGHT}" stroke="#ddd"/>', text(x, TOP + HEIGHT + 16, f"{bits:,}"))
    print(text(LEFT + WIDTH / 2, TOP + HEIGHT + 34, "bits"))
    for (genus, z), points in curves.items():
        colour, corners = COLOURS[(genus - 1) % len(COLOURS)], [position(*point) for point in points]
        path, dashes = " ".join(f"{x},{y}" for x, y in corners), "none" if z == "zero" else "5 4"
        print(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-dasharray="{dashes}"/>')
        print(*(f'<circle cx="{x}" cy="{y}" r="2.5" fill="{colour}"/>' for x, y in corners))
        if z == "zero":
            print(text(LEFT + WIDTH - 10, TOP + 16 * genus, f"genus {genus}", "end", colour))
    print("</svg>")


if __name__ == "__main__":
    main()
