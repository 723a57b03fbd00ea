#!/usr/bin/env python3
"""Draws the ratios to plain loops: `cargo bench | benches/chart.py > docs/ratios.svg`."""

import math
import sys

LEFT, ROW, PER_DOUBLING = 190, 20, 80
TICKS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8)
COLOURS = ("#9ecae1", "#2171b5")


def x_of(ratio: float) -> float:
    return LEFT + PER_DOUBLING * math.log2(min(max(ratio, TICKS[0]), TICKS[-1]) / TICKS[0])


def text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def main() -> None:
    # For each case, its ratios from the smaller size to the larger.
    cases: dict[str, list[float]] = {}
    for line in sys.stdin:
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if cells[:1] == ["loops"]:
            cases.setdefault(cells[1], []).append(float(cells[-1]))
    if not cases:
        sys.exit("expected the output of `cargo bench` on standard input")

    width, height = x_of(TICKS[-1]) + 100, ROW * (len(cases) + 3)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" font-family="sans-serif" font-size="12">')
    print('<rect width="100%" height="100%" fill="white"/>')
    print(text(width / 2, 16, "Time of the pattern over that of its loops. Light: smaller input. Dark: ten times larger.", "middle"))
    for tick in TICKS:
        print(f'<path d="M{x_of(tick):.0f} {2 * ROW}V{height - ROW}" stroke="{"#333" if tick == 1 else "#ddd"}"/>')
        print(text(x_of(tick), 2 * ROW - 4, f"{tick:g}×", "middle"))
    for row, (name, ratios) in enumerate(cases.items()):
        top = ROW * (row + 2)
        print(text(LEFT - 8, top + 14, name, "end"), text(width - 8, top + 14, ", ".join(f"{r:.2f}" for r in ratios), "end"))
        for bar, (ratio, colour) in enumerate(zip(ratios, COLOURS)):
            print(f'<path d="M{x_of(1):.0f} {top + 6 + 7 * bar}H{x_of(ratio):.1f}" stroke="{colour}" stroke-width="7"/>')
    print("</svg>")


if __name__ == "__main__":
    main()
