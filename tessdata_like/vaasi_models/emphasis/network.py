"""The emphasis network: it describes each word's type, and compares that with the page's."""

import torch
from torch import Tensor, nn

from vaasi_models.emphasis.inputs import FEATURES

WIDTH = 32
REACH = 6.0, 4.5  # word heights across and down, within which words are inked alike


class EmphasisNetwork(nn.Module):
    """Gives each word a logit for bold and one for italic."""

    def __init__(self) -> None:
        super().__init__()
        self.features = nn.Sequential(
            nn.Conv2d(1, 16, 5, 2, 2),
            nn.ReLU(),
            nn.Conv2d(16, 24, 3, 2, 1),
            nn.ReLU(),
            nn.Conv2d(24, WIDTH, 3, (2, 1), 1),
            nn.ReLU(),
            nn.Conv2d(WIDTH, WIDTH, 3, 1, (0, 1)),
            nn.ReLU(),
        )
        self.describe = nn.Linear(WIDTH + FEATURES, WIDTH)
        self.plainness = nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.ReLU(), nn.Linear(WIDTH, 2))
        self.compare = nn.Sequential(nn.Linear(5 * WIDTH + FEATURES + 2, WIDTH), nn.ReLU())
        self.neighbours = nn.Sequential(nn.Conv1d(WIDTH, WIDTH, 5, padding=2), nn.ReLU())
        self.decide = nn.Linear(2 * WIDTH, 2)

    def forward(
        self, strip: Tensor, edges: Tensor, features: Tensor, places: Tensor, scripts: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Return the logits, and the first guesses by which the body type is found."""
        columns = self.features(strip)[0, :, 0].T
        sums = nn.functional.pad(columns.cumsum(0), (0, 0, 1, 0))[edges]
        widths = (edges[1:] - edges[:-1])[:, None].float()
        words = self.describe(torch.cat([(sums[1:] - sums[:-1]) / widths, features], 1))
        guesses = self.plainness(words - _means(words, widths, scripts))
        weights = widths * (1e-3 + (-guesses.detach()).sigmoid().prod(1, keepdim=True))
        body = (weights * words).sum(0) / weights.sum()
        share = scripts @ (scripts.T @ widths) / widths.sum()
        facts = [words, words - body, words - _means(words, weights, scripts), features, share]
        unevenness = (weights * (words - body).abs()).sum(0) / weights.sum()
        facts += [_around(words - body, places), unevenness.expand_as(words), places[:, 2:]]
        own = self.compare(torch.cat(facts, 1))
        around = self.neighbours(own.T[None])[0].T
        return self.decide(torch.cat([own, around], 1)), guesses


def _around(words: Tensor, places: Tensor) -> Tensor:
    """Return the mean of the words above and below each. Heavy ink spans lines; bold seldom."""
    across, down = ((places[:, n, None] - places[None, :, n]).square() for n in (0, 1))
    nearness = (-across / REACH[0] ** 2 - down / REACH[1] ** 2).exp() * (down > 0.5)
    return nearness @ words / (nearness.sum(1, keepdim=True) + 0.3)


def _means(words: Tensor, weights: Tensor, scripts: Tensor) -> Tensor:
    """Return for each word the weighted mean of the words in its script."""
    return scripts @ (scripts.T @ (weights * words) / (scripts.T @ weights))
