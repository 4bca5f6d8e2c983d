from vaasi import Box, Glyph, Word
from vaasi.pipeline.routing.mixed_lines import merge_readings


def word(text, left, right, script, confidence=0.99):
    return Word((Glyph(text, Box(left, 0, right, 30), confidence),), script=script, language="und")


def merged(host, guest):
    return [each.text for each in merge_readings(host, guest, "Taml", body=20)]


def test_the_guest_reads_the_words_of_its_own_script():
    host = [word("ஆறு", 0, 50, "Taml"), word("aru", 70, 120, "Latn")]
    assert merged(host, [word("āṟu", 70, 120, "Latn", 0.8)]) == ["ஆறு", "āṟu"]


def test_a_mixed_word_stays_whole():
    host = [word("Googleஇல்", 0, 200, "Taml", 0.6)]
    assert merged(host, [word("Google", 0, 120, "Latn")]) == ["Googleஇல்"]


def test_words_divided_differently_are_compared_together():
    host = [word("a", 0, 20, "Latn", 0.3), word("bove", 30, 110, "Latn")]
    assert merged(host, [word("above", 0, 110, "Latn")]) == ["above"]
    assert merged([word("ofa", 0, 70, "Latn")], host) == ["ofa"]


def test_a_word_that_only_one_has_read_is_kept():
    assert merged([word("ஆம்", 0, 50, "Taml")], [word("C", 70, 90, "Latn")]) == ["ஆம்", "C"]


def test_slanted_neighbours_stay_apart():
    host = [word("இது", 0, 74, "Taml"), word("bns", 70, 120, "Latn", 0.5)]
    assert merged(host, [word("bus", 70, 120, "Latn")]) == ["இது", "bus"]
