"""Draws the robot's true path over the map, coloured by its true speed, and below it the speed beside the limit."""

import base64
import io
from itertools import accumulate, groupby
from pathlib import Path

import numpy as np
import yaml
from PIL import Image

from ..picture import label, page, points
from .grid import Grid
from .referee import FULL_SPEED, NEARLY, Move, Referee

PIXELS_PER_METRE = 20
MARGIN = 16
CHART_HEIGHT, CHART_LEFT = 110, 70
#: Each with the share of full speed up to which it serves. From Okabe and Ito's palette for colour-blind readers.
BANDS = [(0.25, "#d55e00", "up to 25%"), (0.5, "#e69f00", "up to 50%"), (NEARLY, "#999999", "between")]
FAST = (float("inf"), "#0072b2", "full speed")
#: What a zone that allows nothing takes from the red, green and blue of the floor.
ZONE_TINT = np.array([0.0, 0.2, 0.4])


def backdrop(walls: Grid, mask: Grid) -> str:
    """The hospital's map and mask have the same cells."""
    floor = 1 - (1 - mask.shades[..., None]) * ZONE_TINT
    colours = np.where(walls.shades[..., None] > 0.9, floor, np.maximum(walls.shades, 0.45)[..., None])
    file = io.BytesIO()
    Image.fromarray((255 * colours[::-1]).astype(np.uint8)).save(file, "PNG", optimize=True)
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def line(path: list[complex], colour: str, width: float) -> str:
    return f'<polyline points="{points(path)}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def colour_of(move: Move) -> str:
    return next(colour for most, colour, _ in [*BANDS, FAST] if move.speed <= most * FULL_SPEED)


def chart(moves: list[Move], corner: complex, width: float) -> list[str]:
    """The true speed along the way, with the limit of each zone. `corner` is the lower left one."""
    along = list(accumulate(move.metres for move in moves))
    total = max([*along, 1.0])

    def on_page(metres: float, speed: float) -> complex:
        return corner + complex(width * metres / total, -CHART_HEIGHT * speed / FULL_SPEED)

    parts = [label(corner + complex(width / 2 - 130, 18), f"The true speed along {total:.0f} m, and the zones' limits")]
    for speed in (0.0, 0.25, 0.5, 1.0):
        parts.append(line([on_page(0, speed), on_page(total, speed)], "#dddddd", 1))
        parts.append(label(on_page(0, speed) + complex(4 - CHART_LEFT, 4), f"{speed:g} m/s"))
    for limit, stretch in groupby(zip(along, moves, strict=True), key=lambda each: each[1].limit):
        metres = [metres for metres, _ in stretch]
        if limit < FULL_SPEED:
            corners = [on_page(metres[end], speed) for end, speed in [(0, 1), (0, limit), (-1, limit), (-1, 1)]]
            parts.append(f'<polygon points="{points(corners)}" fill="#f0a070"/>')
    curve = [on_page(metres, move.speed) for metres, move in zip(along, moves, strict=True)]
    return [*parts, line(thinned(curve, 2), "#1a1a1a", 1.2)]


def thinned(path: list[complex], pixels: float) -> list[complex]:
    kept = path[:1]
    for point in path:
        if abs(point - kept[-1]) >= pixels:
            kept.append(point)
    return kept + path[-1:]


def draw(referee: Referee, walls: Grid, tags: Path) -> str:
    height, width = (cells * walls.resolution * PIXELS_PER_METRE for cells in walls.shades.shape)

    def on_page(point: complex) -> complex:
        return ((point - walls.origin) * PIXELS_PER_METRE).conjugate() + complex(MARGIN, MARGIN + height)

    place = f'x="{MARGIN}" y="{MARGIN}" width="{width:.0f}" height="{height:.0f}"'
    parts = [f'<image {place} href="{backdrop(walls, referee.mask)}"/>']
    path: list[complex] = []
    for colour, stretch in groupby(referee.moves, key=colour_of):
        path = path[-1:] + [on_page(move.to.at) for move in stretch]
        parts.append(line(thinned(path, 5), colour, 2))

    tag_mark, cross = '<path d="M{} m-4,-4 h8 v8 h-8 z"/>', "m-7,-7 l14,14 m0,-14 l-14,14"
    for tag in yaml.safe_load(tags.read_bytes())["landmarks"]:
        parts.append(tag_mark.format(points([on_page(complex(*tag["at"]))])))
    for offence in map(on_page, referee.offences):
        parts.append(f'<path d="M{points([offence])} {cross}" stroke="#b00000" stroke-width="3"/>')

    cursor = complex(MARGIN, MARGIN + height + 24)
    for _, colour, text in [FAST, *BANDS[::-1]]:
        parts += [line([cursor - 4j, cursor + 22 - 4j], colour, 4), label(cursor + 28, text)]
        cursor += 108
    parts += [tag_mark.format(points([cursor + 4 - 4j])), label(cursor + 14, "tag")]
    entries, wrong = len(referee.entries), len(referee.offences)
    verdict = (
        f"{entries} {'entry' if entries == 1 else 'entries'}, {wrong} too fast, {referee.fast_share:.0%} at full speed"
    )
    parts.append(label(cursor + 90, verdict))

    corner = complex(MARGIN + CHART_LEFT, cursor.imag + 24 + CHART_HEIGHT)
    parts += chart(referee.moves, corner, width - CHART_LEFT)
    return page(parts, complex(width + 2 * MARGIN, corner.imag + 32))
