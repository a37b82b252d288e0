"""Pages drawn for the tests and the benchmark: typed text, worn in the ways that paper wears."""

import io
import random
import re
from pathlib import Path
from string import digits
from typing import NamedTuple

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from reserve1620.comparison.scans.words import Word, line_of

FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
SANS_MONO, TYPEWRITER, PROPORTIONAL = "DejaVuSansMono.ttf", "cmtt10.ttf", "DejaVuSerif.ttf"


class Wear(NamedTuple):
    font: str = SANS_MONO
    size: int = 40  # dots to the em
    spacing: float = 1.25  # from line to line, in ems
    jitter: float = 0.01  # how far a character strikes from its place, in ems
    ink: float = 0.85
    patchy: float = 0.15  # how much of the ink a worn ribbon loses in places
    grain: float = 4
    bars: bool = False
    tilt: float = 0
    photo: bool = False  # seen at a slant, on a dark desk, half in shadow
    film: bool = False  # half the dots, and only black or white
    heavy_minus: bool = False
    back: float = 0  # how dark the mirrored type of the sheet's other side is


SMALL = Wear(size=24)
WEAR = {
    "typewriter": Wear(TYPEWRITER, size=46, spacing=1.1, jitter=0.02, patchy=0.3, tilt=0.6),
    "faint ribbon": Wear(TYPEWRITER, size=46, spacing=1.1, ink=0.4, patchy=0.6, grain=6),
    "green bars": Wear(patchy=0.4, bars=True, tilt=-0.4),
    "uneven line": Wear(jitter=0.07, patchy=0.3),
    "microfilm": Wear(patchy=0.35, film=True, tilt=1),
    "photo": Wear(patchy=0.3, photo=True, tilt=-3),
    "show-through": Wear(TYPEWRITER, size=46, spacing=1.1, patchy=0.2, back=0.3),
}


def draw(text, wear, seed=0):
    """A grey picture of the text."""
    chance = np.random.default_rng(seed)
    ink = _typed(text, wear, chance)
    patches = Image.fromarray(chance.random((ink.height // 14, ink.width // 14), np.float32))
    patches = np.asarray(patches.resize(ink.size, Image.Resampling.BICUBIC))
    grey = 235 - np.asarray(ink) * (235 / 255 * wear.ink) * (1 - wear.patchy * patches)
    if wear.back:
        back = np.roll(np.fliplr(ink), wear.size // 4, axis=0)
        grey *= 1 - wear.back * back / 255
    if wear.bars:
        grey[np.arange(len(grey)) // round(3 * wear.spacing * wear.size) % 2 == 0] *= 0.78
    page = Image.fromarray(grey.clip(0, 255).astype(np.uint8))
    page = page.rotate(wear.tilt, Image.Resampling.BICUBIC, expand=True, fillcolor=235)
    if wear.photo:
        page = _photographed(page)
    grey = np.asarray(page) + wear.grain * chance.standard_normal(page.size[::-1], np.float32)
    page = Image.fromarray(grey.clip(0, 255).astype(np.uint8))
    return page.reduce(2).point(lambda dot: 255 if dot > 165 else 0) if wear.film else page


def _font(wear):
    # Pillow's other layout engine is not on every system, and spaces characters differently.
    return ImageFont.truetype(FONTS / wear.font, wear.size, layout_engine=ImageFont.Layout.BASIC)


def _typed(text, wear, chance):
    font, lines = _font(wear), text.splitlines()
    margin, step = 3 * wear.size, wear.spacing * wear.size
    width = max(map(font.getlength, lines))
    ink = Image.new("L", (round(width + 2 * margin), round(len(lines) * step + 2 * margin)))
    pen = ImageDraw.Draw(ink)
    for row, line in enumerate(lines):
        x = margin
        for character in line:
            if character != " ":
                dx, dy = chance.normal(0, wear.jitter * wear.size, 2)
                weight = wear.size // 16 if wear.heavy_minus and character == "-" else 0
                place = x + dx / 3, margin + row * step + dy
                pen.text(place, character, 255, font, stroke_width=weight)
            x += font.getlength(character)
    return ink.filter(ImageFilter.GaussianBlur(wear.size / 40))


def lines_read_as(text, printed, wear):
    """A first reading of a level page: the words of `text`, where the page shows `printed`."""
    font, margin = _font(wear), 3 * wear.size
    height = -font.getbbox("0", anchor="ls")[1]
    lines = []
    for row, (read, shown) in enumerate(zip(text.splitlines(), printed.splitlines(), strict=True)):
        words = []
        for word, found in zip(read.split(), re.finditer(r"\S+", shown), strict=True):
            start = margin + font.getlength(shown[: found.start()])
            left, _, right, _ = font.getmask(found[0]).getbbox()
            words.append(Word(word, start + left, start + right, height))
        baseline = margin + row * wear.spacing * wear.size + font.getmetrics()[0]
        lines.append(line_of(words, baseline, 0))
    return lines


def box_of(wear, row, column):
    """The left, top, right and bottom of a digit on a level page."""
    font, margin = _font(wear), 3 * wear.size
    x, y = margin + column * font.getlength("0"), margin + row * wear.spacing * wear.size
    left, top, right, bottom = font.getbbox("0")
    return x + left, y + top, x + right, y + bottom


def blotted(page, wear, row, column):
    """The level page, with a blot on one character."""
    page = page.copy()
    ImageDraw.Draw(page).ellipse(box_of(wear, row, column), fill=40)
    return page


def _photographed(page):
    w, h = page.size
    corners = (-0.12 * w, -0.05 * h, -0.03 * w, 1.05 * h, 1.04 * w, 1.07 * h, 1.1 * w, -0.03 * h)
    page = page.transform(
        page.size, Image.Transform.QUAD, corners, Image.Resampling.BICUBIC, fillcolor=70
    )
    y, x = np.ogrid[:h, :w]
    light = 0.75 - 0.25 * np.tanh(20 * (x / w + 0.3 * y / h - 0.85))
    return Image.fromarray((np.asarray(page) * light).astype(np.uint8))


def listing(count, seed=0, alphabet=digits):
    chance = random.Random(seed)
    return ["." + "".join(chance.choices(alphabet, k=8)) for _ in range(count)]


def laid_out(values):
    return "".join("   ".join(values[n : n + 4]) + "\n" for n in range(0, len(values), 4))


def with_slips(cards, count, seed=0):
    """The cards with one digit changed in `count` rows, and the index of each of those rows."""
    chance, lines = random.Random(seed), cards.splitlines(keepends=True)
    rows = sorted(chance.sample(range(len(lines)), count))
    for row in rows:
        value = chance.choice(list(re.finditer(r"\d{8}", lines[row])))
        place = chance.randrange(value.start() + 1, value.end())
        wrong = chance.choice("0123456789".replace(lines[row][place], ""))
        lines[row] = lines[row][:place] + wrong + lines[row][place + 1 :]
    return "".join(lines), rows


def saved(pages, form="PNG", **options):
    """The content of a file with these pages."""
    first, *others = pages
    if others:
        options |= {"save_all": True, "append_images": others}
    first.save(file := io.BytesIO(), form, **options)
    return file.getvalue()
