"""A picture of training lines as the network sees them."""

from random import Random

import numpy as np
from PIL import Image

from vaasi.training.batches import draw_strip
from vaasi.training.recipe import Recipe

ROWS, WIDTH = 30, 1200


def preview(recipe: Recipe) -> Image.Image:
    rng = Random(recipe.seed)
    rows = []
    for _ in range(ROWS):
        row = np.zeros((recipe.geometry.height + 1, 0), np.float32)
        while row.shape[1] < WIDTH:
            pixels, _ = draw_strip(recipe.training, recipe.geometry, rng)
            row = np.hstack([row, np.pad(pixels, ((0, 1), (0, 4)), constant_values=0.4)])
        rows.append(row[:, :WIDTH])
    return Image.fromarray((255 * (1 - np.vstack(rows))).astype(np.uint8))
