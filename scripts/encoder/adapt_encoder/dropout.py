"""Dropout with a batch's own generator, so that the order in which threads finish changes nothing."""

from dataclasses import dataclass

import torch
from torch import Tensor


@dataclass(frozen=True)
class Dropout:
    share: float
    chance: torch.Generator | None

    def __call__(self, rows: Tensor) -> Tensor:
        if self.chance is None or self.share == 0:
            return rows
        return rows * (torch.rand(rows.shape, generator=self.chance) >= self.share).to(rows.device) / (1 - self.share)


NO_DROPOUT = Dropout(0, None)
