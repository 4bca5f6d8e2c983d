"""Put more Devanagari book faces (all OFL) into fonts/, as Debian has only a dozen. Needs npm."""

import io
import re
import subprocess
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from fontTools.ttLib import TTFont

PACKAGES = [
    "halant@5.3.0",
    "hind@5.3.0",
    "inknut-antiqua@5.3.0",
    "karma@5.1.0",
    "martel@5.3.0",
    "mukta@5.3.0",
    "tiro-devanagari-sanskrit@5.3.0",
    "yantramanav@5.3.0",
]
WANTED = re.compile(r"-devanagari-[4-7]00-normal\.woff$")


def main() -> None:
    fonts = Path(__file__).with_name("fonts")
    fonts.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        names = [f"@fontsource/{package}" for package in PACKAGES]
        subprocess.run(["npm", "pack", "--silent", *names], cwd=folder, check=True)
        for archive in Path(folder).iterdir():
            with tarfile.open(archive) as files:
                for member in filter(WANTED.search, files.getnames()):
                    font = TTFont(io.BytesIO(files.extractfile(member).read()))  # type: ignore[union-attr]
                    font.flavor = None
                    font.save(fonts / f"{Path(member).stem}.ttf")


if __name__ == "__main__":
    main()
