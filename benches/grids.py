"""How the import of an occupancy map grows with the number of cells."""

import random
import subprocess
import tempfile
import time
from pathlib import Path

WALL, FREE = 0, 254
# In cells of 5 cm: rooms of 10 m, with walls of 0.2 m and doors of 1 m.
ROOM, THICKNESS, DOOR = 200, 4, 20


def paint(image: list[bytearray], left: int, top: int, width: int, height: int, shade: int) -> None:
    for row in image[top : top + height]:
        row[left : left + width] = bytes([shade]) * width


def building(side: int, specks: int) -> tuple[list[bytearray], list[bytearray]]:
    """A map of square rooms, each with a table and so many stray cells, and a mask with a zone in every third."""
    choose = random.Random(1)
    floor, mask = ([bytearray([shade]) * side for _ in range(side)] for shade in (WALL, 255))
    inside = ROOM - 2 * THICKNESS
    for top in range(THICKNESS, side, ROOM):
        for left in range(THICKNESS, side, ROOM):
            paint(floor, left, top, inside, inside, FREE)
            paint(floor, left + choose.randrange(30, 120), top + choose.randrange(30, 120), 40, 20, WALL)
            for _ in range(specks):
                paint(floor, left + choose.randrange(inside), top + choose.randrange(inside), 1, 1, WALL)

            if left > ROOM:
                paint(floor, left - 2 * THICKNESS, top + choose.randrange(inside - DOOR), 2 * THICKNESS, DOOR, FREE)
            if top > ROOM:
                paint(floor, left + choose.randrange(inside - DOOR), top - 2 * THICKNESS, DOOR, 2 * THICKNESS, FREE)
            if choose.randrange(3) == 0:
                paint(mask, left + 40, top + 40, 110, 110, choose.choice([64, 128, 191]))
    return floor, mask


def write(image: list[bytearray], file: Path, shading: str) -> str:
    file.with_suffix(".pgm").write_bytes(f"P5 {len(image[0])} {len(image)} 255\n".encode() + b"".join(image))
    file.write_text(f"image: {file.stem}.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\n{shading}\n")
    return str(file)


def measure(arguments: list[str]) -> str:
    started = time.perf_counter()
    command = ["/usr/bin/time", "--format=%M", "cover-filter", "import", *arguments]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds, megabytes = time.perf_counter() - started, int(ended.stderr.split()[-1]) / 1024
    return f"{ended.stdout.count('outline:'):,} | {seconds:.2f} s | {megabytes:.0f} MB"


def main() -> None:
    print("| cells | stray cells in a room | flags | regions | whole command | memory |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for side, specks in ((1_000, 0), (4_000, 0), (4_000, 40)):
            floor, zones = building(side, specks)
            site = write(floor, Path(folder, "map.yaml"), "occupied_thresh: 0.65\nfree_thresh: 0.196")
            mask = write(zones, Path(folder, "mask.yaml"), "mode: scale\noccupied_thresh: 1\nfree_thresh: 0")
            for flags in ([], ["--speed-mask", mask], ["--speed-mask", mask, "--rooms"]):
                shown = " ".join(f"`{flag}`" for flag in flags if flag != mask) or "none"
                print(f"| {side:,} by {side:,} | {specks} | {shown} | {measure([site, *flags])} |", flush=True)


if __name__ == "__main__":
    main()
