"""Makes a line look as it might in another copy: inked, worn, filmed and scanned anew."""

import random

import cv2
import numpy as np
from numpy.typing import NDArray

from network import HEIGHT

Image = NDArray[np.float32]  # ink from 0 to 1
STORED_HEIGHT = 48
WIDEST = 1700  # stored pixels


def texture(grain: float) -> Image:
    """Return noise of unit deviation whose spots are about so many pixels wide."""
    white = np.random.default_rng(int(10 * grain)).standard_normal((400, 2 * WIDEST), dtype=np.float32)
    smooth = np.asarray(cv2.GaussianBlur(white, (0, 0), grain), np.float32)
    return smooth / np.float32(smooth.std())


FINE, MEDIUM, COARSE, BROAD = (texture(grain) for grain in (0.6, 1.4, 5, 22))


def patch(noise: Image, height: int, width: int) -> Image:
    y, x = random.randrange(len(noise) - height), random.randrange(noise.shape[1] - width)
    return noise[y : y + height, x : x + width]


def blur(ink: Image, radius: float) -> Image:
    return np.asarray(cv2.GaussianBlur(ink, (0, 0), radius), np.float32)


def mirrored(other: Image, width: int) -> Image:
    """Return another line as it shows through the leaf: reversed, blurred and at any height."""
    behind = np.tile(other[:, ::-1], (1, width // other.shape[1] + 2))[:, random.randrange(other.shape[1]) :][:, :width]
    return blur(np.roll(behind, random.randrange(len(other)), 0), random.uniform(0.8, 1.8))


def reinked(ink: Image, other: Image | None, strength: float) -> Image:
    """Blur and mottle the ink, let any other line show through, and cut it at a new threshold."""
    height, width = ink.shape
    ink = blur(ink, random.uniform(0.4, 0.7 + 0.8 * strength))
    ink *= np.float32(1 / max(float(ink[::3, ::3].max()), 0.3))
    ink *= 1 + patch(COARSE, height, width) * random.uniform(0, 0.2 * strength)
    threshold = 0.42 + random.uniform(-1, 1) * (0.12 + 0.14 * strength)
    if other is not None:
        behind = mirrored(other, width) * (1 + 0.25 * patch(MEDIUM, height, width) + 0.2 * patch(BROAD, height, width))
        ink += behind * (1 - 0.6 * ink) * min(threshold * random.uniform(0.4, 1.45), 0.6)
    ink += patch(FINE, height, width) * random.uniform(0.01, 0.03 + 0.1 * strength)
    ink += patch(MEDIUM, height, width) * random.uniform(0, 0.02 + 0.09 * strength)
    ink += patch(BROAD, height, width) * random.uniform(0, 0.1 * strength)
    sharpness = random.uniform(8, 30) if random.random() < 0.25 + 0.6 * strength else random.uniform(1.6, 5)
    return np.clip((ink - threshold) * sharpness + 0.5, 0, 1, dtype=np.float32)


def dirtied(ink: Image, other: Image) -> Image:
    """Add specks, what is left of a neighbouring line, an underline, or the blur of a small scan."""
    height, width = ink.shape
    if random.random() < 0.1:
        specks = patch(MEDIUM, height, width) + 0.4 * patch(BROAD, height, width) - random.uniform(1.9, 3)
        ink = np.maximum(ink, np.clip(4 * specks, 0, 1))
    if random.random() < 0.08:
        rows, columns = random.randint(4, 13), min(width, other.shape[1])
        if random.random() < 0.5:
            ink[:rows, :columns] = np.maximum(ink[:rows, :columns], other[-rows - 3 : -3, :columns])
        else:
            ink[-rows:, :columns] = np.maximum(ink[-rows:, :columns], other[:rows, :columns])
    if random.random() < 0.015:
        y, x = random.randint(35, 41), random.randrange(width)
        ink[y : y + 2, x : x + random.randint(40, 600)] = 1
    if random.random() < 0.08:
        scale = random.uniform(0.4, 0.75)
        small = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        ink = np.asarray(cv2.resize(small, (width, height)), np.float32)
    return ink


def warped(ink: Image, width: int, stretch: float, smaller: float) -> Image:
    """Scale to the reader's height and lay on paper of the given width, with a slant, a bend and a tremble."""
    step = STORED_HEIGHT / HEIGHT
    ys = np.arange(HEIGHT, dtype=np.float32)[:, None] - (HEIGHT - 1) / 2
    xs = np.arange(width, dtype=np.float32)[None, :] - random.uniform(0, min(max(width - ink.shape[1] * stretch / step, 0), 12))
    tremble = random.uniform(0, 0.7)
    slant = random.gauss(0, 0.05 if random.random() < 0.85 else 0.15)
    from_x = xs * (step / stretch) + ys * slant + patch(COARSE, HEIGHT, width) * tremble
    from_y = ys * (step * smaller * random.uniform(0.9, 1.14)) + patch(COARSE, HEIGHT, width) * tremble
    from_y += patch(BROAD, 1, width) * random.uniform(0, 0.8) + (STORED_HEIGHT - 1) / 2 + random.gauss(0, 1.1)
    from_y += (xs / width - 0.5) * random.gauss(0, 2)
    return np.asarray(cv2.remap(ink, from_x.astype(np.float32), from_y.astype(np.float32), cv2.INTER_LINEAR), np.float32)


def plain(ink: Image, stretch: float) -> Image:
    """Scale to the reader's height."""
    width = max(round(ink.shape[1] * stretch * HEIGHT / STORED_HEIGHT), 8)
    return np.asarray(cv2.resize(ink, (width, HEIGHT), interpolation=cv2.INTER_AREA), np.float32)
