"""A scatter plot of sizes on logarithmic axes, as SVG."""

import math
from html import escape

SIDE, LEFT, TOP = 420, 70, 20


def scatter(points: dict[str, list[tuple[int, int]]]) -> str:
    """`points` has, for each suite, Spot's states and ours."""
    largest = max((size for sizes in points.values() for pair in sizes for size in pair), default=1)
    decades = max(1, math.ceil(math.log10(largest)))
    bottom, right = TOP + SIDE, LEFT + SIDE
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {right + 170} {bottom + 50}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for decade in range(decades + 1):
        x, y = LEFT + SIDE * decade // decades, bottom - SIDE * decade // decades
        tick = f'10<tspan dy="-5" font-size="9">{decade}</tspan>'
        parts += [
            f'<path d="M{x} {TOP}V{bottom}M{LEFT} {y}H{right}" stroke="#ddd"/>',
            f'<text x="{x - 9}" y="{bottom + 20}">{tick}</text>',
            f'<text x="{LEFT - 30}" y="{y + 4}">{tick}</text>',
        ]
    parts += [
        f'<path d="M{LEFT} {bottom}L{right} {TOP}" stroke="#555"/>',
        f'<text x="{LEFT + SIDE // 2}" y="{bottom + 42}" text-anchor="middle">states, Spot</text>',
        f'<text transform="translate(22 {TOP + SIDE // 2}) rotate(-90)" text-anchor="middle">'
        "states, omegadet</text>",
    ]
    for index, (suite, sizes) in enumerate(points.items()):
        colour, row = (
            f"hsl({360 * index // len(points)}, 75%, {35 + 18 * (index % 2)}%)",
            TOP + 10 + 20 * index,
        )
        parts.append(f'<g fill="{colour}" fill-opacity="0.7"><circle cx="{right + 22}" cy="{row}" r="5"/>')
        for pair in sorted(set(sizes)):
            across, up = (SIDE * math.log10(size) / decades for size in pair)
            parts.append(f'<circle cx="{LEFT + across:.0f}" cy="{bottom - up:.0f}" r="2.6"/>')
        parts.append(f'</g><text x="{right + 34}" y="{row + 4}">{escape(suite)}</text>')
    return "\n".join([*parts, "</svg>\n"])
