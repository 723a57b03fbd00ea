#!/usr/bin/env python3
"""Draws the searches' ratios: `cargo bench | benches/chart.py > docs/ratios.svg`."""

import math
import sys

LEFT, ROW, PER_DOUBLING = 190, 20, 80
TICKS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4)
COLOURS = ("#9ecae1", "#2171b5")
# The groups of `cargo bench` that are drawn, each with its heading.
GROUPS = {
    "loops": "Against loops",
    "loops with an exit": "Against loops with an exit",
    "iterators": "Against iterators",
    "planned, against loops": "Planned, against loops",
    "scans, against loops": "Vectorised, against loops",
}


def x_of(ratio: float) -> float:
    return LEFT + PER_DOUBLING * math.log2(min(max(ratio, TICKS[0]), TICKS[-1]) / TICKS[0])


def text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def read() -> list[tuple[str, list[float]]]:
    """Each heading, and then each of its cases with the ratios from the smaller size to the larger."""
    groups: dict[str, dict[str, list[float]]] = {group: {} for group in GROUPS}
    for line in sys.stdin:
        match [cell.strip() for cell in line.split("|")[1:-1]]:
            case [group, name, _size, _pattern, _baseline, ratio] if group in groups:
                groups[group].setdefault(name, []).append(float(ratio))
    return [row for group, cases in groups.items() if cases for row in [(GROUPS[group], []), *cases.items()]]


def main() -> None:
    rows = read()
    if not rows:
        sys.exit("expected the output of `cargo bench` on standard input")

    width, height = x_of(TICKS[-1]) + 100, ROW * (len(rows) + 3)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" font-family="sans-serif" font-size="12">')
    print('<rect width="100%" height="100%" fill="white"/>')
    print(text(width / 2, 16, "Time of the pattern over that of its baseline. Light: smaller input. Dark: ten times larger.", "middle"))
    for tick in TICKS:
        print(f'<path d="M{x_of(tick):.0f} {2 * ROW}V{height - ROW}" stroke="{"#333" if tick == 1 else "#ddd"}"/>')
        print(text(x_of(tick), 2 * ROW - 4, f"{tick:g}×", "middle"))
    for row, (name, ratios) in enumerate(rows):
        top = ROW * (row + 2)
        if not ratios:
            print(text(8, top + 14, f'<tspan font-weight="bold">{name}</tspan>', "start"))
            continue
        print(text(LEFT - 8, top + 14, name, "end"), text(width - 8, top + 14, ", ".join(f"{r:.2f}" for r in ratios), "end"))
        for bar, (ratio, colour) in enumerate(zip(ratios, COLOURS)):
            print(f'<path d="M{x_of(1):.0f} {top + 6 + 7 * bar}H{x_of(ratio):.1f}" stroke="{colour}" stroke-width="7"/>')
    print("</svg>")


if __name__ == "__main__":
    main()
