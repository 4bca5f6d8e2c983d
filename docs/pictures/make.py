"""Make the pictures of the application and the proofreader: python docs/pictures/make.py"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import fontpkg
from PIL import Image, ImageFilter
from playwright.sync_api import Browser, Page, sync_playwright

FOLDER = Path(__file__).parent
LAPTOP = {"width": 1366, "height": 768}
IMAGES_ARE_IN = """() => [...document.images].every((image) => {
    const { top, bottom } = image.getBoundingClientRect();
    return image.complete || bottom <= 0 || top > innerHeight;
})"""
PAPER = f"""<meta charset="utf-8"><style>
@font-face {{ font-family: tamil; src: url({Path(fontpkg.path("Noto Sans Tamil")).as_uri()}); }}
body {{ margin: 50px 80px; font: 20px/1.6 tamil, serif; background: #f3ecd9; color: #2b2620; }}
h1 {{ margin: 0 0 14px; font-size: 31px; text-align: center; }}
h2 {{ margin: 16px 0 8px; font-size: 23px; }}
p {{ margin: 0 0 12px; text-indent: 2em; text-align: justify; }}
table {{ width: 100%; margin-bottom: 22px; border-collapse: collapse; }}
td, th {{ padding: 3px 14px; border: 1px solid; text-align: right; }}
:is(td, th):first-child {{ text-align: left; }}
</style>"""
OPENING = """<p>எங்கள் ஊர் நூலகம் 1954 ஆம் ஆண்டு ஆற்றங்கரையில் திறக்கப்பட்டது. அங்கே பழைய
புத்தகங்களும் இதழ்களும் நிறைய உள்ளன. மாலையில் பள்ளி மாணவர்கள் வந்து படிப்பார்கள்.</p>"""
SCANNING = """<p>ஒவ்வொரு புத்தகத்தையும் இப்போது Scanner மூலம் படமாக்கிப் பாதுகாக்கிறார்கள்.
தொண்டர்கள் ஒவ்வொரு வரியையும் கவனமாகப் படித்துத் திருத்துகிறார்கள். திருத்திய நூல்களை யாரும்
வீட்டிலிருந்தே தேடிப் படிக்கலாம். அடுத்த ஆண்டுக்குள் எல்லா நூல்களும் இணையத்தில் கிடைக்கும்.</p>"""
TABLE = """<h2>நூல்களின் எண்ணிக்கை</h2><table>
<tr><th>பிரிவு<th>நூல்கள்<th>படமாக்கியவை<th>திருத்தியவை
<tr><td>இலக்கியம்<td>4,210<td>1,875<td>640<tr><td>வரலாறு<td>1,360<td>920<td>215
<tr><td>அறிவியல்<td>985<td>310<td>48<tr><td>சிறுவர் நூல்கள்<td>2,045<td>760<td>392</table>"""
PAGES = [
    f"<h1>எங்கள் ஊர் நூலகம்</h1>{OPENING}{TABLE}{SCANNING}",
    f"<h2>நூல்களைப் பாதுகாத்தல்</h2>{SCANNING}{OPENING}{SCANNING}{OPENING}<br><center>2</center>",
]


def make_scans(browser: Browser, folder: Path) -> list[Path]:
    tab = browser.new_page(viewport={"width": 860, "height": 1050}, device_scale_factor=2)
    pages = []
    for content in PAGES:
        (folder / "page.html").write_text(PAPER + content, "utf-8")
        tab.goto((folder / "page.html").as_uri(), wait_until="networkidle")
        tab.screenshot(path=folder / "page.png")
        page = Image.open(folder / "page.png").convert("RGB").filter(ImageFilter.GaussianBlur(1.3))
        pages.append(page.rotate(0.4, Image.Resampling.BICUBIC, fillcolor="#f3ecd9"))
    pages[0].save(
        book := folder / "நூலகம்.pdf", save_all=True, append_images=pages[1:], dpi=(240, 240)
    )
    return [FOLDER.parents[1] / "examples/sample.png", book]


def save(tab: Page, name: str) -> None:
    tab.wait_for_timeout(3000)
    tab.wait_for_function(IMAGES_ARE_IN)
    tab.screenshot(path=(path := FOLDER / f"{name}.png"))
    Image.open(path).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(
        path, optimize=True
    )


def photograph(tab: Page, address: str, scans: list[Path]) -> None:
    for scan in scans:
        tab.goto(address)
        tab.wait_for_selector("#home h1:focus")
        tab.set_input_files("#files", scan)
        tab.wait_for_selector(".sheet.read")
    tab.wait_for_selector("#reading .progress", state="hidden")
    save(tab, "app")
    tab.click("#correct")
    for _ in range(2):
        tab.press("textarea:focus", "Enter")
    save(tab, "proof")
    tab.get_by_label("Row 3, column 2").click()
    tab.evaluate("document.querySelector('.block:has(.table)').scrollIntoView()")
    save(tab, "proof-table")
    tab.keyboard.press("PageDown")
    tab.wait_for_url("**#2")
    tab.click("#compact")
    tab.click("#language")
    save(tab, "proof-compact")
    tab.goto(address)
    save(tab, "app-home")


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        command = [sys.executable, "-m", "vaasi", "app", "--no-browser"]
        environment = os.environ | {"VAASI_DATA_DIR": folder}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=environment
        ) as server:
            try:
                tab = browser.new_page(viewport=LAPTOP, locale="en-IN")
                tab.set_default_timeout(120_000)
                photograph(tab, server.stdout.readline().strip(), make_scans(browser, Path(folder)))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
