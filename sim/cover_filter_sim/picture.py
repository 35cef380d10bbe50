"""Draws the robot's true path over the floor plan, coloured by mode."""

from itertools import groupby
from xml.sax.saxutils import escape

from .referee import Referee

PIXELS_PER_METRE = 50
MARGIN = 20
#: From Okabe and Ito's palette for colour-blind readers.
COLOURS = ["#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#f0e442"]


def label(at: complex, text: str) -> str:
    shown = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
    return f'<text x="{at.real:.0f}" y="{at.imag:.0f}">{escape(shown)}</text>'


def points(path: list[complex]) -> str:
    return " ".join(f"{point.real:.0f},{point.imag:.0f}" for point in path)


def page(parts: list[str], far_corner: complex) -> str:
    size = f'width="{far_corner.real:.0f}" height="{far_corner.imag:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13" fill="#1a1a1a">\n'
        f'<rect {size} rx="10" fill="#fcfcfa"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def draw(referee: Referee) -> str:
    rooms = referee.house.rooms.values()
    corners = [corner for room in rooms for corner in room.corners]
    left, top = min(corner.real for corner in corners), max(corner.imag for corner in corners)

    def on_page(point: complex) -> complex:
        return complex(point.real - left, top - point.imag) * PIXELS_PER_METRE + complex(MARGIN, MARGIN)

    parts = []
    for room in rooms:
        outline = [on_page(corner) for corner in room.corners]
        corner = min(outline, key=lambda point: point.real + point.imag)
        parts.append(f'<polygon points="{points(outline)}" fill="#f0eee8" stroke="#1a1a1a" stroke-width="2"/>')
        parts += [label(corner + 8 + 19j, room.name), label(corner + 8 + 36j, f"({', '.join(room.modes)})")]

    colours = {mode: COLOURS[index % len(COLOURS)] for index, mode in enumerate(referee.house.heights)}
    for mode, stretch in groupby(referee.track, key=lambda entry: entry[1]):
        # Higher modes are shifted a little, so that paths over the same ground all show.
        path = [on_page(pose.at) + (8 - 8j) * pose.height for pose, _ in stretch]
        colour = "#888888" if mode is None else colours[mode]
        parts.append(
            f'<polyline points="{points(path[::3] + path[-1:])}" fill="none" stroke="{colour}" stroke-width="3"/>'
        )
    for offence in map(on_page, referee.offences):
        parts.append(f'<path d="M{points([offence])} m-9,-9 l18,18 m0,-18 l-18,18" stroke="#b00000" stroke-width="3"/>')

    width = max(500, max(on_page(corner).real for corner in corners) + MARGIN)
    cursor = complex(MARGIN, max(on_page(corner).imag for corner in corners) + 26)
    parts.append(label(cursor + 22j, f"{referee.crossings} crossings, {len(referee.offences)} wrong modes"))
    for mode, colour in colours.items():
        parts.append(f'<path d="M{points([cursor - 4j])} h28" stroke="{colour}" stroke-width="4"/>')
        parts.append(label(cursor + 34, mode))
        cursor += 56 + 8 * len(mode)
    return page(parts, complex(width, cursor.imag + 38))
