"""Draw sample.png from sample.gt.txt, and a smaller copy for `vaasi plugins --check`.

Needs Debian's fonts-noto-core and libfribidi0.
"""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).parent
FONTS = Path("/usr/share/fonts/truetype/noto")


def main() -> None:
    tamil = ImageFont.truetype(FONTS / "NotoSerifTamil-Regular.ttf", 36)
    latin = ImageFont.truetype(FONTS / "NotoSerif-Regular.ttf", 38)
    page = Image.new("L", (1400, 760), "white")
    draw = ImageDraw.Draw(page)
    for row, line in enumerate((HERE / "sample.gt.txt").read_text("utf-8").splitlines()):
        x = 80.0
        for word in line.split():
            font = latin if word.isascii() else tamil
            draw.text((x, 120 + 68 * row), word, font=font, anchor="ls")
            x += font.getlength(word) + 16
    page.save(HERE / "sample.png", dpi=(300, 300), optimize=True)
    page.reduce(2).save(HERE.parent / "engine/vaasi/testing/page.png", optimize=True)


if __name__ == "__main__":
    main()
