"""Draws the tutorial's hospital: run it to write map.png and speed_mask.png beside it. All lengths are in metres."""

import runpy
from pathlib import Path

# The clinic's script has the brushes.
CLINIC = runpy.run_path(str(Path(__file__).parents[1] / "clinic" / "draw.py"))
WALL, UNKNOWN, FREE = CLINIC["WALL"], CLINIC["UNKNOWN"], CLINIC["FREE"]

# As in map.yaml and speed_mask.yaml, whose origin and resolution are the clinic's.
SIZE = (41.0, 21.0)

# Left, bottom, right, top. Later ones are painted over earlier ones.
Box = tuple[float, float, float, float]

MAP: list[tuple[Box, int]] = [
    ((-0.2, -0.2, 40.2, 20.2), WALL),
    ((0, 0, 10, 20), FREE),  # The hall.
    ((10, 4, 33, 7), FREE),  # The south, north and east corridors.
    ((10, 13, 33, 16), FREE),
    ((30, 4, 33, 16), FREE),
    ((33.2, 10.1, 40, 20), FREE),  # The ward, and its door.
    ((33, 13.7, 33.2, 15.3), FREE),
    ((33.2, 0, 40, 9.9), FREE),  # Intensive care, and its door.
    ((33, 4.7, 33.2, 6.3), FREE),
    # The rooms along the outer walls, and their doors.
    *(((x, y, x + 5.5, y + 3.8), FREE) for x in (10.2, 15.9, 21.6, 27.3) for y in (0, 16.2)),
    *(((x + 0.8, y, x + 2, y + 0.2), FREE) for x in (10.2, 15.9, 21.6, 27.3) for y in (3.8, 16)),
    # The rooms between the corridors, with a door to each.
    *(((x, 7.2, x + 6.4, 12.8), FREE) for x in (10.2, 16.8, 23.4)),
    *(((x + 4, y, x + 5.2, y + 0.2), FREE) for x in (10.2, 16.8, 23.4) for y in (7, 12.8)),
    ((2, 3, 5, 4), WALL),  # The reception desk.
    *(((0, y, 2.2, y + 0.5), WALL) for y in (15.5, 17, 18.5)),  # Benches.
    *(((38, y, 40, y + 1), WALL) for y in (1, 4.4, 7.8, 11.2, 14.6, 18)),  # Beds.
]

# As in zones.yaml.
SPEEDS: list[tuple[Box, int]] = [
    ((0, 15, 4, 20), 50),  # The seats in the hall.
    ((33.2, 10.1, 40, 20), 50),  # The ward.
    ((33.2, 0, 40, 9.9), 25),  # Intensive care.
]


def main() -> None:
    folder = Path(__file__).parent
    painted, as_png = CLINIC["painted"], CLINIC["as_png"]
    (folder / "map.png").write_bytes(as_png(painted(UNKNOWN, MAP, SIZE)))

    # In a speed mask, a zone is as bright as it is fast.
    zones = [(box, round(255 * speed / 100)) for box, speed in SPEEDS]
    (folder / "speed_mask.png").write_bytes(as_png(painted(255, zones, SIZE)))


if __name__ == "__main__":
    main()
