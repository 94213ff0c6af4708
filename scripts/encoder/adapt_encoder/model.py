"""The encoder with its heads."""

from collections import Counter
from typing import Any

import torch
from torch import Tensor, nn

from .batches import Batch, Subwords
from .dropout import Dropout
from .encoder import Encoder
from .heads import EditHead, Losses, SyntaxHead, Targets, WordHead
from .linear import AdaptedLinear
from .schedule import Schedule
from .trainset import KEEP, Document, Inventory, language_of, places_of

HEAD_DROPOUT = 0.1
UNSEEN_WORD_COUNT = 0.02
# The pretrained head already knows how common words are, so the counts of replacements get less say.
REPLACEMENT_PRIOR_POWER = 0.6


class Standardiser(nn.Module):
    """Gives each place the mean of its first and last subwords, with unit variance."""

    centre: Tensor
    spread: Tensor

    def __init__(self, width: int) -> None:
        super().__init__()
        self.register_buffer("centre", torch.zeros(width))
        self.register_buffer("spread", torch.ones(width))

    def calibrate(self, rows: Tensor) -> None:
        self.centre.copy_(rows.mean(0))
        self.spread.copy_(rows.std(0).clamp_min(1e-3))

    def forward(self, rows: Tensor, targets: Targets) -> Tensor:
        return ((rows[targets["first"]] + rows[targets["last"]]) / 2 - self.centre) / self.spread


class Model(nn.Module):
    def __init__(self, masked_model: Any, schedule: Schedule, inventory: Inventory, subwords: Subwords) -> None:
        super().__init__()
        width, hidden = masked_model.config.hidden_size, schedule.head_width
        self.syntax_layer, self.inventory = schedule.syntax_layer, inventory
        self.encoder = Encoder(masked_model, schedule.rank, schedule.frozen_layers)
        self.middle, self.top = Standardiser(width), Standardiser(width)
        self.edits = EditHead(width, hidden, len(schedule.corrected), inventory)
        stretches = [inventory.stretch(language_of(corpus)) for corpus in schedule.corrected]
        self.words = WordHead(masked_model, hidden, [subwords.cut(word) for word in inventory.words], stretches)
        self.syntax = SyntaxHead(width, hidden, len(schedule.treebanks), inventory) if schedule.treebanks else None

    def learned(self) -> dict[str, Tensor]:
        return {name: value for name, value in self.state_dict().items() if ".pretrained." not in name}

    def linears(self) -> list[AdaptedLinear]:
        return [module for module in self.modules() if isinstance(module, AdaptedLinear)]

    def targets(self, batch: Batch) -> Targets:
        device = self.top.centre.device
        return {name: torch.tensor(values, dtype=torch.int64, device=device) for name, values in vars(batch).items()}

    @torch.no_grad()
    def prepare(self, sample: Batch, documents: list[Document]) -> None:
        """Measure the encoder's ranges on a sample, and start each output at its share of the documents."""
        for linear in self.linears():
            linear.calibrating = True
        outputs = self.encoder(self.targets(sample)["ids"], sample.lengths, len(self.encoder.layers))
        for linear in self.linears():
            linear.calibrating = False
        self.middle.calibrate(outputs[self.syntax_layer])
        self.top.calibrate(outputs[-1])

        places, names = list(places_of(documents)), self.inventory
        self.edits.scores.bias.copy_(
            torch.cat(
                [
                    _log_counts(names.steps, [place.get("step", KEEP) for place in places], 1),
                    _log_counts([0, 1, 2], [min(len(place.get("insertion", [])), 2) for place in places], 1),
                    _log_counts([False, True], [place.get("wrong", False) for place in places], 1),
                    _log_counts(names.types, [place.get("type") for place in places], 1),
                ]
            )
        )
        for language in names.languages or [""]:
            self._start_words(names.stretch(language), [d for d in documents if language_of(d["corpus"]) == language])

    def _start_words(self, stretch: range, documents: list[Document]) -> None:
        own = slice(stretch.start, stretch.stop)
        places, words = list(places_of(documents)), self.inventory.words[own]
        replacements = [place.get("replacement") for place in places if place.get("step") == "replace"]
        self.words.replace_bias[own] = REPLACEMENT_PRIOR_POWER * _log_counts(words, replacements, 1)
        insertions = [place["insertion"][0] for place in places if "insertion" in place]
        self.words.insert_bias[own] = _log_counts(words, insertions, UNSEEN_WORD_COUNT)

    def edit_inputs(self, outputs: list[Tensor], targets: Targets) -> Tensor:
        top = self.top(outputs[-1], targets)
        # The subword before a place ends the word before it, or is a separator.
        before = (outputs[-1][targets["first"] - 1] - self.top.centre) / self.top.spread
        return torch.cat([top, self.middle(outputs[self.syntax_layer], targets), before], 1)

    def forward(self, batch: Batch, chance: torch.Generator | None, encoder_dropout: float = 0) -> Losses:
        """Return each head's loss, summed over the batch."""
        targets, drop = self.targets(batch), Dropout(HEAD_DROPOUT, chance)
        depth = self.syntax_layer if batch.tag else len(self.encoder.layers)
        outputs = self.encoder(targets["ids"], batch.lengths, depth, Dropout(encoder_dropout, chance))
        if batch.tag and self.syntax:
            return self.syntax.losses(drop(self.middle(outputs[-1], targets)), targets)
        hidden, scores = self.edits(drop(self.edit_inputs(outputs, targets)), targets["corpus"])
        return self.edits.losses(scores, targets) | self.words.losses(outputs[-1][targets["first"]], hidden, targets)


def _log_counts(names: list[Any], seen: list[Any], unseen: float) -> Tensor:
    counts = Counter(seen)
    logs = torch.tensor([counts[name] + float(unseen) for name in names]).log()
    return logs - logs.mean()
