"""Running text to take phrases from."""

from collections.abc import Callable, Mapping
from pathlib import Path
from random import Random

from vaasi.errors import InputError
from vaasi.formats.text_files import read_text
from vaasi.linemodel.normalization import WITHOUT_JOINERS


class Corpus:
    """Text files, each with its share of the phrases, without the words that are not wanted."""

    def __init__(
        self,
        shares: Mapping[Path, float],
        wanted: Callable[[str], bool],
        normalize: Callable[[str], str] = WITHOUT_JOINERS,
    ) -> None:
        self._shares = list(shares.values())
        self.texts = []
        for path in shares:
            words = normalize(read_text(path)).split()
            kept = set(filter(wanted, set(words)))
            if not kept:
                raise InputError(f"{path}: it has no words in the script's letters")
            self.texts.append([word for word in words if word in kept])
        self.vocabulary = sorted(set().union(*self.texts))
        self._words_with: dict[str, list[str]] = {}

    def phrase(self, rng: Random, length: int) -> list[str]:
        """Return running words of about `length` characters in all."""
        (text,) = rng.choices(self.texts, self._shares)
        position = rng.randrange(len(text))
        words: list[str] = []
        while length > 0:
            words.append(text[(position + len(words)) % len(text)])
            length -= len(words[-1]) + 1
        return words

    def running_text(self, respell: Callable[[str], str] = str) -> str:
        """Return all the words, each put through `respell`, with a space after each."""
        spelt = {word: respell(word) + " " for word in self.vocabulary}
        return "".join(spelt[word] for text in self.texts for word in text)

    def any_word(self, rng: Random) -> str:
        """Return a word regardless of its frequency, so most often a rare one."""
        return rng.choice(self.vocabulary)

    def word_with(self, rng: Random, letter: str) -> str:
        """Return a word that has this letter, or the letter alone if none has."""
        if letter not in self._words_with:
            self._words_with[letter] = [word for word in self.vocabulary if letter in word]
        return rng.choice(self._words_with[letter] or [letter])
