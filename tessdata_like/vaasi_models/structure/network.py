"""A transformer over a page's tokens, whose attention also sees how each pair of them lies."""

import torch
from torch import Tensor, nn
from torch.nn.functional import relu

from vaasi_models.structure.features import PAIR_FEATURES, TOKEN_FEATURES
from vaasi_models.structure.shapes import FIRST, LAST, SYMBOLS
from vaasi_models.structure.tokens import Output, Relation

WIDTH, LAYERS, HEADS = 96, 5, 4
PAIR_WIDTH, RELATION_WIDTH = 16, 32


class _Layer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.norms = nn.ModuleList([nn.LayerNorm(WIDTH), nn.LayerNorm(WIDTH)])
        self.project = nn.Linear(WIDTH, 3 * WIDTH)
        self.mix = nn.Linear(WIDTH + HEADS * PAIR_WIDTH, WIDTH)
        self.widen, self.narrow = nn.Linear(WIDTH, 2 * WIDTH), nn.Linear(2 * WIDTH, WIDTH)

    def forward(self, tokens: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
        parts = self.project(self.norms[0](tokens)).unflatten(2, (3, HEADS, WIDTH // HEADS))
        query, key, value = parts.permute(2, 0, 3, 1, 4).unbind()
        attention = ((query * (WIDTH // HEADS) ** -0.5) @ key.transpose(2, 3) + bias).softmax(3)
        # Each head also returns where the tokens that it attends to are.
        found = (attention @ value).transpose(1, 2), attention.transpose(1, 2) @ pairs
        tokens = tokens + self.mix(torch.cat(found, 3).flatten(2))
        return tokens + self.narrow(relu(self.widen(self.norms[1](tokens))))  # type: ignore[no-any-return]


class StructureNetwork(nn.Module):
    """Gives the logits of `Output` for each token, and those of `Relation` for each pair."""

    def __init__(self) -> None:
        super().__init__()
        self.symbols = nn.Embedding((FIRST + LAST) * SYMBOLS, WIDTH)
        nn.init.normal_(self.symbols.weight, std=0.05)
        self.hidden_in = nn.Linear(TOKEN_FEATURES, 2 * WIDTH)
        self.hidden_token = nn.Linear(2 * WIDTH, WIDTH)
        self.pair = nn.Linear(PAIR_FEATURES, PAIR_WIDTH)
        self.bias = nn.Linear(PAIR_WIDTH, LAYERS * HEADS, bias=False)
        self.hidden_layers = nn.ModuleList(_Layer() for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self.answers = nn.Linear(WIDTH, Output.COUNT)
        self.hidden_ends = nn.Linear(WIDTH, 2 * RELATION_WIDTH)
        self.hidden_keys = nn.Linear(WIDTH, 2 * len(Relation) * PAIR_WIDTH)
        self.direct = nn.Linear(PAIR_FEATURES, RELATION_WIDTH, bias=False)
        self.relations = nn.Linear(RELATION_WIDTH, len(Relation))

    def forward(
        self, tokens: Tensor, symbols: Tensor, pairs: Tensor, padding: Tensor | None = None
    ) -> tuple[Tensor, Tensor]:
        """Take a batch of `Features`. `padding` is far below zero where there is no token."""
        tokens = self.hidden_token(relu(self.hidden_in(tokens))) + self.symbols(symbols).sum(2)
        pairs = pairs.permute(0, 2, 3, 1).contiguous()
        embedded = relu(self.pair(pairs))
        biases = (4 * self.bias.weight) @ embedded.flatten(1, 2).transpose(1, 2)
        biases = biases.reshape(-1, LAYERS, HEADS, pairs.shape[1], pairs.shape[1])
        if padding is not None:
            biases = biases + padding[:, None, None, None]
        for layer, bias in zip(self.hidden_layers, biases.unbind(1), strict=True):
            tokens = layer(tokens, embedded, bias)
        tokens = self.norm(tokens)
        first, second = self.hidden_ends(tokens).chunk(2, 2)
        relations = self.relations(relu(self.direct(pairs) + first[:, :, None] + second[:, None]))
        keys = self.hidden_keys(tokens).unflatten(2, (2, len(Relation), PAIR_WIDTH))
        query, key = keys.permute(2, 0, 3, 1, 4).unbind()
        matches = (query / PAIR_WIDTH**0.5) @ key.transpose(2, 3)
        return self.answers(tokens), 2 * relations.permute(0, 3, 1, 2) + matches
