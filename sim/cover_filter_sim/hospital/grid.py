"""A map or a speed mask of the hospital, read with none of the filter's code. Points are complex numbers."""

import math
from pathlib import Path

import numpy as np
import yaml
from PIL import Image

from ..outcome import CONFIG

HOSPITAL = CONFIG / "hospital"


class Grid:
    def __init__(self, path: Path) -> None:
        keys = yaml.safe_load(path.read_bytes())
        self.origin, self.resolution = complex(*keys["origin"][:2]), float(keys["resolution"])
        with Image.open(path.parent / keys["image"]) as image:
            #: From 0 for black to 1 for white. Rows count from the bottom.
            self.shades = np.asarray(image.convert("L"))[::-1] / 255

    def shade_at(self, point: complex) -> float:
        """White beyond the image."""
        cell = (point - self.origin) / self.resolution
        row, column = math.floor(cell.imag), math.floor(cell.real)
        rows, columns = self.shades.shape
        return float(self.shades[row, column]) if 0 <= row < rows and 0 <= column < columns else 1.0
