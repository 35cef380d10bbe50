"""Draws a small clinic: run it to write map.png and speed_mask.png beside it. All lengths are in metres."""

import struct
import zlib
from pathlib import Path

# As in map.yaml and speed_mask.yaml.
RESOLUTION = 0.05
ORIGIN = -0.5
WIDTH, HEIGHT = 21.0, 11.0

WALL, UNKNOWN, FREE = 0, 205, 254

# Left, bottom, right, top. Later ones are painted over earlier ones.
Box = tuple[float, float, float, float]

MAP: list[tuple[Box, int]] = [
    ((-0.2, -0.2, 20.2, 10.2), WALL),
    ((0, 0, 6, 10), FREE),  # The store.
    ((6.2, 4, 14, 6), FREE),  # The corridor.
    ((6.2, 6.2, 14, 10), FREE),  # The waiting room.
    ((6.2, 0, 14, 3.8), FREE),  # The laundry.
    ((14.2, 0, 20, 10), FREE),  # The ward.
    ((6, 4.4, 6.2, 5.6), FREE),  # The doors of the store, the waiting room, the laundry and the ward.
    ((8.4, 6, 9.6, 6.2), FREE),
    ((7.4, 3.8, 8.6, 4), FREE),
    ((14, 4.4, 14.2, 5.6), FREE),
    ((1.8, 7, 4.2, 7.8), WALL),  # Shelves.
    ((1.8, 2.2, 4.2, 3), WALL),
    ((10.5, 0, 14, 0.8), WALL),  # Washing machines.
    *(((18, y, 20, y + 1), WALL) for y in (1, 3.3, 5.7, 8)),  # Beds.
]

SPEEDS: list[tuple[Box, int]] = [
    ((6.2, 7.2, 14, 10), 60),  # The seats of the waiting room.
    ((14.2, 0, 20, 10), 25),  # The ward.
]


def cells(metres: float) -> int:
    return round(metres / RESOLUTION)


def painted(
    background: int, boxes: list[tuple[Box, int]], size: tuple[float, float] = (WIDTH, HEIGHT)
) -> list[bytearray]:
    """The rows of an image, from the top down."""
    rows = [bytearray([background]) * cells(size[0]) for _ in range(cells(size[1]))]
    for box, shade in boxes:
        left, bottom, right, top = (cells(edge - ORIGIN) for edge in box)
        for row in rows[bottom:top]:
            row[left:right] = bytes([shade]) * (right - left)
    return rows[::-1]


def as_png(rows: list[bytearray]) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def main() -> None:
    folder = Path(__file__).parent
    (folder / "map.png").write_bytes(as_png(painted(UNKNOWN, MAP)))

    # In a speed mask, a zone is as bright as it is fast.
    zones = [(box, round(255 * speed / 100)) for box, speed in SPEEDS]
    (folder / "speed_mask.png").write_bytes(as_png(painted(255, zones)))


if __name__ == "__main__":
    main()
