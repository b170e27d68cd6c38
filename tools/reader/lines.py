"""The lines that tools/readerlines made, and batches of them."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

import alphabet
import damage
from network import FRAME, HEIGHT

# The share of each kind of line in the training.
SHARES = {"corpus": 0.24, "sources": 0.55, "typeset": 0.195, "dirt": 0.015}
PITCH = 10  # pixels for a character
BATCH_PIXELS = 12000  # the summed width of a batch's lines


@dataclass
class Line:
    part: str
    book: str
    kind: str  # scan, film, dirt or typeset
    held_out: bool
    text: str
    either: str
    pixels: NDArray[np.uint8]
    dropped: bool = False  # its text and image disagree

    def ink(self) -> damage.Image:
        return np.asarray(self.pixels, np.float32) * np.float32(1 / 255)

    def group(self) -> str:
        if self.kind in SHARES:
            return self.kind
        return "corpus" if self.part == "corpus" else "sources"

    def squeeze(self) -> float:
        """Return the factor that brings wide type nearer to the usual pitch. In Go it is estimated from the strokes."""
        pitch = (self.pixels.shape[1] * HEIGHT / damage.STORED_HEIGHT - 16) / max(len(self.text), 1)
        return min(max(PITCH / max(pitch, 1), 0.68), 1)

    def fits(self) -> bool:
        """Report whether the image has room for the text, and not far too much."""
        width = self.pixels.shape[1]
        frames = width * HEIGHT / damage.STORED_HEIGHT / FRAME
        return width < damage.WIDEST and frames > 1.25 * len(self.text) and (not self.text or frames < 14 * len(self.text) + 20)


def load(folder: Path) -> list[Line]:
    lines = []
    for table in sorted(folder.glob("*.tsv")):
        ink = np.fromfile(table.with_suffix(".ink"), np.uint8)
        for row in table.read_text().split("\n")[:-1]:
            book, kind, held_out, start, width, either, text = row.split("\t")
            pixels = ink[int(start) : int(start) + int(width) * damage.STORED_HEIGHT].reshape(damage.STORED_HEIGHT, -1)
            lines.append(Line(table.stem, book, kind, held_out == "true", text, either, pixels))
    return lines


def weights_of(lines: list[Line]) -> list[float]:
    """Weigh the lines so that a book counts by the square root of its lines, and Greek and Cyrillic threefold."""
    sizes = Counter((line.group(), line.book) for line in lines)
    weights = []
    totals: dict[str, float] = dict.fromkeys(SHARES, 0)
    for line in lines:
        weight = 1.0
        if line.group() in ("corpus", "sources"):
            scarce = sum("\u0370" <= char < "\u0500" for char in line.text) > 3
            weight = sizes[line.group(), line.book] ** -0.5 * (3 if scarce else 1)
        weights.append(weight)
        totals[line.group()] += weight
    return [weight * SHARES[line.group()] / totals[line.group()] for line, weight in zip(lines, weights)]


@dataclass
class Batch:
    lines: list[Line]
    damaged: list[bool]
    ink: torch.Tensor
    targets: list[list[int]]


@dataclass
class Showing:
    """How a line is to be shown this once."""

    line: Line
    stretch: float
    heavy: bool  # it is damaged as a poor film is
    show_through: bool = False
    margins: tuple[int, int] = (0, 0)  # of paper that only the show-through marks
    smaller: float = 1  # dirt around a line makes its type seem larger, so that it is scaled down further

    def width(self) -> float:
        return (self.line.pixels.shape[1] + sum(self.margins)) * self.stretch * HEIGHT / damage.STORED_HEIGHT

    def image(self, other: damage.Image, width: int) -> damage.Image:
        ink = np.pad(self.line.ink(), ((0, 0), self.margins))
        if self.heavy:
            ink = damage.reinked(ink, other if self.show_through else None, random.uniform(0.4, 1))
        elif self.line.kind == "typeset" or random.random() < 0.35:
            ink = damage.reinked(ink, None, random.uniform(0, 0.4))
        return damage.warped(damage.dirtied(ink, other), width, self.stretch, self.smaller)


def showing_of(line: Line) -> Showing:
    showing = Showing(line, line.squeeze() * random.uniform(0.85, 1.2), random.random() < (0.15 if line.kind == "film" else 0.34))
    if showing.heavy and random.random() < 0.45:
        showing.show_through = True
        showing.margins = (random.choice([0, 0, random.randrange(120)]), random.choice([0, random.randrange(220)]))
        showing.smaller = random.uniform(1, 1.3)
        showing.stretch /= showing.smaller**0.5
    return showing


def batches(lines: list[Line]) -> Iterator[Batch]:
    """Yield batches without end. The lines of one are of like width."""
    weights = weights_of(lines)
    while True:
        drawn = [showing_of(line) for line in random.choices(lines, weights, k=3000) if not line.dropped]
        drawn.sort(key=Showing.width, reverse=True)
        groups = []
        while drawn:
            width = 32 * (int(drawn[0].width()) // 32 + 1)
            size = min(BATCH_PIXELS // width, 48)
            groups.append((drawn[:size], width))
            drawn = drawn[size:]
        random.shuffle(groups)
        for group, width in groups:
            if len(group) >= 6:
                images = [showing.image(random.choice(lines).ink(), width) for showing in group]
                shown = [showing.line for showing in group]
                targets = [alphabet.encode(line.text, line.either) for line in shown]
                yield Batch(shown, [showing.heavy for showing in group], tensor_of(images), targets)


def tensor_of(images: list[damage.Image]) -> torch.Tensor:
    """Stack images, with paper after the shorter ones."""
    width = -(-max(image.shape[1] for image in images) // 32) * 32
    ink = np.zeros((len(images), 1, HEIGHT, width), np.float32)
    for i, image in enumerate(images):
        ink[i, 0, :, : image.shape[1]] = image
    return torch.from_numpy(ink)
