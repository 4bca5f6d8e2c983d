import pytest

from vaasi import InputError
from vaasi.plugin import read_text

# "தமிழ் நூலகம் திறக்கப்பட்டது"
TSCII = bytes.fromhex("bec1a2fa 20 e1c4b8f5 20 bea2c8ecb8f4c0f0bcd0 0d0a")


@pytest.mark.parametrize(
    "data",
    [TSCII, TSCII[:4] + b"\n" + TSCII[10:], b"<p>Chapter 1</p> \x93" + TSCII + b"\x94"]
    + [TSCII.decode("cp1252").encode(unicode) for unicode in ("utf-8", "utf-16")],
)
def test_tscii_is_named(tmp_path, data):
    (path := tmp_path / "etext.txt").write_bytes(data)
    with pytest.raises(InputError, match=r"etext\.txt: it is Tamil in TSCII.*iconv -f TSCII"):
        read_text(path)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("¡Qué año! £5, ½ litre, 25 °C, § 3, déjà vu, Größe", "cp1252"),
        ("Библиотека нашего города открылась в 1954 году", "cp1251"),
        ("Библиотека нашего города открылась в 1954 году", "koi8-r"),
        ("我们镇上的图书馆，在一九五四年开放。", "gbk"),
        ("ห้องสมุดในเมืองของเราเปิดเมื่อหลายปีก่อน", "tis-620"),
    ],
)
def test_other_code_pages_are_not_taken_for_tscii(tmp_path, text, encoding):
    (path := tmp_path / "etext.txt").write_text(text, encoding)
    with pytest.raises(InputError, match="line 1 is not Unicode text"):
        read_text(path)
    path.write_text(text, "utf-8")
    assert read_text(path) == text
