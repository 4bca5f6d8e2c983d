"""Write sanskrit-like-*.txt, since the training text has Hindi only.

Hindi's Sanskrit loans are given Sanskrit endings and joined into compounds. The result means
nothing, but it has the conjuncts, the long words and the signs of a Sanskrit page.
"""

import lzma
import re
import sys
from pathlib import Path
from random import Random

FILES, WORDS = 3, 70_000  # each text file gives an equal share of the training lines
BOOKS = "hi_bible", "hi_novels_nopunct", "hi_stories"  # news would bring English loans instead
LOAN = re.compile("[अ-ऋएओक-हा-ृेोैौं्]{3,12}")
SIGNS = dict(zip("अआइईउऊऋएओ", ["", *"ािीुूृेो"], strict=True))
ENDINGS = """ः ः ः ं ं म् म् ा ाः े ो ौ ेन स्य स्य ात् ाय ानि ानाम् ान् ेषु ैः ेभ्यः योः ाभ्याम् या ायाः
ायाम् त्वम् त्वात् त्वेन ता तः त्र वत् ति न्ति ते न्ते तु न्तु ्यते ितुम् ित्वा ितः िनः ादि श्च ञ्च स्तु
स्मिन् स्मात् ोऽपि ोऽयम् ेऽपि मिति ेति ैव द्भिः""".split()  # noqa: SIM905
PARTICLES = """च न तु हि वा इति अपि एव इव तत् यत् सः सा ते तथा यथा यदि तदा अत्र तत्र अथ इदम् अयम्
किम् कथम् अस्ति भवति स्यात् उवाच ॐ एवं सह विना पुनः""".split()  # noqa: SIM905
CLUSTERS = """क्क क्त क्त्र क्त्व क्म क्य क्ल क्व क्ष्ण क्ष्म क्ष्य ग्द ग्ध ग्न ग्भ घ्न घ्र ङ्क ङ्क्त ङ्क्ष ङ्ख ङ्ग ङ्घ ङ्म च्च च्छ
च्छ्र ज्ज ज्ञ ज्ज्व ञ्च ञ्छ ञ्ज ट्ट ट्य ड्ग ड्ड ण्ट ण्ठ ण्ड ण्य त्क त्त त्त्व त्न त्प त्प्र त्फ त्म त्म्य त्य त्र्य त्स
त्स्न द्ग द्द द्ध द्ध्य द्ध्व द्ब द्भ द्म द्य द्र द्व द्व्य ध्न ध्म न्त्य न्त्र न्द्र न्ध्य न्न न्म प्त प्न प्ल प्स ब्ज ब्द ब्ध
भ्य भ्र म्न म्भ र्त्य र्ध्व र्ष्ण ल्प ल्ल श्च श्छ श्न श्ल श्व ष्क ष्ट ष्ट्र ष्ट्व ष्ठ ष्ण ष्प ष्व स्त्र स्त्व स्थ स्फ
स्र ह्ण ह्न ह्म ह्य ह्र ह्ल ह्व""".split()  # noqa: SIM905


def loans(folder: Path) -> list[str]:
    """Return the Hindi words that have a conjunct and end as a Sanskrit stem does."""
    words: set[str] = set()
    for name in BOOKS:
        words.update(lzma.decompress((folder / f"{name}.txt.xz").read_bytes()).decode().split())
    stems = (word for word in words if LOAN.fullmatch(word) and "क" <= word[-1] <= "ह")
    return sorted(stem for stem in stems if "्" in stem or "ृ" in stem)


def join(first: str, second: str) -> str:
    if second[0] not in SIGNS:
        return first + second
    if first.endswith("्"):
        return first[:-1] + SIGNS[second[0]] + second[1:]
    if "क" <= first[-1] <= "ह":
        return first + (SIGNS[second[0]] or "ा") + second[1:]
    return f"{first} {second}"


def word(stems: list[str], rng: Random) -> str:
    if rng.random() < 0.25:
        return rng.choice(PARTICLES)
    text = rng.choice(stems)
    if rng.random() < 0.45:
        text += rng.choice(["", "", "ि", "ा", "ु"]) + rng.choice(CLUSTERS)
    if rng.random() < 0.15:
        text += rng.choice(["", "ा", "ि"]) + "र्" + rng.choice("गणतथदधमयवशष")
    if rng.random() < 0.35:
        text = join(text, rng.choice(stems))
    text += rng.choice(ENDINGS)
    if text.endswith("्") and rng.random() < 0.4:
        text = join(text, rng.choice(PARTICLES[:-4]))
    return text + rng.choices(["", " ।", "।", " ॥", ",", ";", "-"], [78, 6, 2, 3, 3, 2, 6])[0]


def main(text_folder: str) -> None:
    stems, rng = loans(Path(text_folder)), Random(0)
    for number in range(FILES):
        text = " ".join(word(stems, rng) for _ in range(WORDS))
        Path(__file__).with_name(f"sanskrit-like-{number}.txt").write_text(text, "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
