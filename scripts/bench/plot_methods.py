#!/usr/bin/env python3
"""Draw the times of the three methods from the tables of scripts/bench/compare, as an SVG on standard output.

scripts/bench/plot_methods.py < docs/newton.md > docs/newton-times.svg
"""

import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator

COLOURS = {"series": "#d55e00", "duplication": "#0072b2", "newton": "#009e73", "FLINT": "#888888"}
WIDTH, HEIGHT, LEFT, TOP = 330, 300, 60, 50
OCTAVES, DECADES = (8, 20), (0, 8)
TIMES = ["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"]

Curves = dict[str, list[tuple[int, float]]]


def read_panels(lines: Iterable[str]) -> dict[str, Curves]:
    """The bits and microseconds of each method, for each genus and z. Other tables are skipped."""
    panels: dict[str, Curves] = defaultdict(lambda: defaultdict(list))
    titles: list[str] = []
    for line in lines:
        cells = [cell.strip() for cell in line.strip().strip("|").split("|")]
        if not line.startswith("|") or cells[:3] == ["genus", "bits", "z"]:
            titles = [cell.removesuffix(", µs") for cell in cells] if line.startswith("|") else []
        elif titles and cells[0].isdigit():
            panel = panels[f"genus {cells[0]} {'constants' if cells[2] == 'zero' else 'functions'}"]
            for title, cell in zip(titles, cells):
                if title in COLOURS and cell != "-":
                    panel[title].append((int(cells[1]), float(cell)))
    return panels


def position(bits: float, microseconds: float) -> tuple[float, float]:
    x = (math.log2(bits) - OCTAVES[0]) / (OCTAVES[1] - OCTAVES[0])
    y = (DECADES[1] - math.log10(microseconds)) / (DECADES[1] - DECADES[0])
    return round(x * WIDTH, 1), round(y * HEIGHT, 1)


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def draw_panel(title: str, curves: Curves) -> Iterator[str]:
    yield text(WIDTH / 2, -10, title)
    for decade, label in enumerate(TIMES):
        y = position(1, 10**decade)[1]
        yield f'<path d="M0 {y}H{WIDTH}" stroke="#ddd"/>' + text(-6, y + 4, label, "end")
    for octave in range(OCTAVES[0], OCTAVES[1] + 1, 4):
        x = position(2**octave, 1)[0]
        yield f'<path d="M{x} 0V{HEIGHT}" stroke="#ddd"/>' + text(x, HEIGHT + 16, f"{2**octave:,}")
    yield text(WIDTH / 2, HEIGHT + 34, "bits")
    for name, points in curves.items():
        corners = " ".join(f"{x},{y}" for x, y in (position(*point) for point in sorted(points)))
        yield f'<polyline points="{corners}" fill="none" stroke="{COLOURS[name]}" stroke-width="2"/>'


def main() -> None:
    panels = read_panels(sys.stdin)
    if not panels:
        sys.exit("plot_methods.py: standard input holds no table from scripts/bench/compare")
    width, height = len(panels) * (LEFT + WIDTH) + 40, TOP + HEIGHT + 45
    style = 'font-family="sans-serif" font-size="12"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {style}>')
    print(f'<rect width="{width}" height="{height}" fill="white"/>')
    for k, (name, colour) in enumerate(COLOURS.items()):
        print(text(LEFT + 110 * k, 18, f"— {name}", "start", colour))
    for k, (title, curves) in enumerate(sorted(panels.items())):
        print(f'<g transform="translate({LEFT + k * (LEFT + WIDTH)} {TOP})">')
        print(*draw_panel(title, curves), "</g>", sep="\n")
    print("</svg>")


if __name__ == "__main__":
    main()
