"""The small networks that turn the encoder's vectors into edits, tags and trees."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from .batches import IGNORED, UNCLEAR_STEP
from .trainset import Inventory

GAP_KINDS = 3  # nothing, one word or several words are missing
IMPOSSIBLE = -1e4
# Heads farther from their word than this share one score for the distance.
MAX_DISTANCE = 12

Targets = dict[str, Tensor]
Losses = dict[str, Tensor]


def _loss(scores: Tensor, targets: Tensor) -> Tensor:
    return functional.cross_entropy(scores, targets, ignore_index=IGNORED, reduction="sum")


def _zeroed(inputs: int, outputs: int) -> nn.Linear:
    layer = nn.Linear(inputs, outputs)
    nn.init.zeros_(layer.weight)
    nn.init.zeros_(layer.bias)
    return layer


class EditHead(nn.Module):
    """Scores each place from its vectors at the top and in the middle, and the top one of the place before."""

    def __init__(self, width: int, hidden: int, corpora: int, inventory: Inventory) -> None:
        super().__init__()
        self.sizes = [len(inventory.steps), GAP_KINDS, 2, len(inventory.types)]
        self.hidden = nn.Linear(3 * width, hidden)
        self.scores = _zeroed(hidden, sum(self.sizes))
        # Correctors differ in what they mark, so each corpus shifts the head.
        self.hidden_shift = nn.Parameter(torch.zeros(corpora, hidden))
        self.score_shift = nn.Parameter(torch.zeros(corpora, sum(self.sizes)))

    def forward(self, inputs: Tensor, corpus: Tensor) -> tuple[Tensor, tuple[Tensor, ...]]:
        """Return the hidden layer, and the scores of steps, gaps, right or wrong, and types."""
        hidden = functional.gelu(self.hidden(inputs) + self.hidden_shift[corpus])
        return hidden, (self.scores(hidden) + self.score_shift[corpus]).split(self.sizes, 1)

    @staticmethod
    def losses(scores: tuple[Tensor, ...], targets: Targets) -> Losses:
        steps, gaps, wrong, types = scores
        unclear = targets["step"] == UNCLEAR_STEP
        any_change = steps[unclear].logsumexp(1) - steps[unclear, 1:].logsumexp(1)
        return {
            "step": _loss(steps, targets["step"].masked_fill(unclear, IGNORED)) + any_change.sum(),
            "gap": _loss(gaps, targets["gap"]),
            "wrong": _loss(wrong, targets["wrong"]),
            "type": _loss(types, targets["type"]),
        }


class WordHead(nn.Module):
    """Chooses the word that an edit puts in. A word's vector is the mean of its subwords' pretrained embeddings."""

    vectors: Tensor
    prior: Tensor
    foreign: Tensor

    def __init__(self, masked_model: Any, hidden: int, subwords: list[list[int]], stretches: list[range]) -> None:
        """stretches has, for each corpus, the words of its language."""
        super().__init__()
        head, embeddings = masked_model.lm_head, masked_model.get_input_embeddings().weight.detach()
        self.pretrained = nn.Sequential(head.dense, nn.GELU(), head.layer_norm)
        self.register_buffer("vectors", torch.stack([embeddings[ids].mean(0) for ids in subwords]), persistent=False)
        self.register_buffer("prior", torch.stack([head.bias.detach()[ids].mean() for ids in subwords]), persistent=False)
        foreign = torch.tensor([[word not in stretch for word in range(len(subwords))] for stretch in stretches])
        self.register_buffer("foreign", foreign, persistent=False)
        self.replace, self.insert = _zeroed(hidden, embeddings.shape[1]), _zeroed(hidden, embeddings.shape[1])
        self.replace_bias = nn.Parameter(torch.zeros(len(subwords)))
        self.insert_bias = nn.Parameter(torch.zeros(len(subwords)))

    def replacements(self, top: Tensor, hidden: Tensor, corpus: Tensor) -> Tensor:
        scores = functional.linear(self.pretrained(top) + self.replace(hidden), self.vectors, self.prior + self.replace_bias)
        return scores.masked_fill(self.foreign[corpus], IMPOSSIBLE)

    def insertions(self, hidden: Tensor, corpus: Tensor) -> Tensor:
        scores = functional.linear(self.insert(hidden), self.vectors, self.insert_bias)
        return scores.masked_fill(self.foreign[corpus], IMPOSSIBLE)

    def losses(self, top: Tensor, hidden: Tensor, targets: Targets) -> Losses:
        replaced, inserted = targets["replacement"] != IGNORED, targets["insertion"] != IGNORED
        is_written = torch.arange(len(self.vectors), device=top.device) == targets["written"][replaced, None]
        replacements = self.replacements(top[replaced], hidden[replaced], targets["corpus"][replaced]).masked_fill(
            is_written, IMPOSSIBLE
        )
        return {
            "replacement": _loss(replacements, targets["replacement"][replaced]),
            "insertion": _loss(self.insertions(hidden[inserted], targets["corpus"][inserted]), targets["insertion"][inserted]),
        }


class SyntaxHead(nn.Module):
    """A tagger, and a parser that scores every pair of words. The end of a sentence stands for its root."""

    def __init__(self, width: int, hidden: int, corpora: int, inventory: Inventory) -> None:
        super().__init__()
        pair = hidden // 2
        self.sizes = [len(inventory.tags), 2 * MAX_DISTANCE + 2, pair, pair, pair, pair]
        self.hidden = nn.Linear(width, 2 * hidden)
        self.hidden_shift = nn.Parameter(torch.zeros(corpora, 2 * hidden))
        self.scores = nn.Linear(2 * hidden, sum(self.sizes))
        self.relations = _zeroed(pair, len(inventory.relations))

    def forward(self, inputs: Tensor, corpus: Tensor, end: Tensor, heads: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Return the scores of tags, of each word's heads, and of its relations to the given heads."""
        hidden = functional.gelu(self.hidden(inputs) + self.hidden_shift[corpus])
        tags, distances, seeks, offers, as_dependent, as_head = self.scores(hidden).split(self.sizes, 1)
        place = torch.arange(len(inputs), device=inputs.device)
        distance = (place - place[:, None]).clamp(-MAX_DISTANCE, MAX_DISTANCE) + MAX_DISTANCE
        distance = distance.masked_fill(place == end[:, None], 2 * MAX_DISTANCE + 1)
        arcs = seeks @ offers.T / seeks.shape[1] ** 0.5 + distances.gather(1, distance)
        arcs = arcs.masked_fill((end != end[:, None]) | (place == place[:, None]), IMPOSSIBLE)
        return tags, arcs, self.relations(functional.gelu(as_dependent + as_head[heads.clamp_min(0)]))

    def losses(self, inputs: Tensor, targets: Targets) -> Losses:
        tags, arcs, relations = self(inputs, targets["corpus"], targets["end"], targets["head"])
        return {
            "tag": _loss(tags, targets["tag"]),
            "head": _loss(arcs, targets["head"]),
            "relation": _loss(relations, targets["relation"]),
        }
