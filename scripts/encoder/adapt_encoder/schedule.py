"""The TOML file that says which encoder to adapt, and on how much of each corpus."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from .trainset import language_of


@dataclass(frozen=True)
class Stage:
    """One shuffled pass over a mixture of corpora."""

    # The share of each corpus that is read. A share over 1 repeats it.
    shares: dict[str, float]
    # The learning rate at the stage's start and end, as shares of the peak.
    rate: tuple[float, float]
    # The share of each layer's outputs that is dropped. It keeps a corpus that is read again from being learned by heart.
    dropout: float = 0
    # The share of a corpus's sentences with no error that is read, where it is not all of them.
    error_free: dict[str, float] = field(default_factory=dict)
    # The share that the weights at this stage's end have in the result. An average overfits less than the last weights do.
    averaged: float = 0


@dataclass(frozen=True)
class Schedule:
    # A name on Hugging Face, and a commit of it.
    encoder: str
    revision: str
    # The first of each list, in each language, sets the conventions that the product follows.
    # With no treebank, the adapter has no heads for tags and trees.
    corrected: list[str]
    treebanks: list[str]
    stages: list[Stage]
    seed: int = 1
    rank: int = 16
    frozen_layers: int = 3
    # Tags and trees are read from this layer's output, so treebanks cost only that many layers.
    syntax_layer: int = 8
    head_width: int = 512
    window_subwords: int = 128
    batch_subwords: int = 256
    batches_per_step: int = 4
    warmup_steps: int = 60
    adapter_rate: float = 6e-4
    head_rate: float = 8e-4

    def standards(self) -> list[str]:
        """Return the first corrected corpus of each language."""
        first: dict[str, str] = {}
        for corpus in self.corrected:
            first.setdefault(language_of(corpus), corpus)
        return list(first.values())


def read_schedule(path: Path) -> Schedule:
    try:
        settings = tomllib.loads(path.read_text(encoding="utf-8"))
        stages = [Stage(**stage) for stage in settings.pop("stage", [])]
        schedule = Schedule(stages=stages, **settings)
    except (OSError, TypeError, tomllib.TOMLDecodeError) as error:
        raise SystemExit(f"{path} is not a readable schedule; compare it with en.toml: {error}") from error
    for number, stage in enumerate(stages, 1):
        for corpus in {*stage.shares, *stage.error_free} - {*schedule.corrected, *schedule.treebanks}:
            raise SystemExit(f"{path}, stage {number}: add {corpus!r} to `corrected` or `treebanks`, or mend its name")
    return schedule
