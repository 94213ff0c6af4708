"""The training loop. It gives the same weights for any number of threads, and across interruptions."""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import torch
from torch import Tensor

from .batches import Batcher, Window
from .model import Model
from .schedule import Schedule, Stage
from .trainset import Document

LOSS_WEIGHTS = {
    "step": 1.0, "gap": 1.0, "wrong": 0.5, "type": 0.2, "replacement": 0.5, "insertion": 0.5,
    "tag": 0.4, "head": 0.4, "relation": 0.4,
}  # fmt: skip
# The half of an adapter that starts at zero learns faster than the half that starts at random.
DOWN_RATE_SHARE = 0.4
MAX_GRADIENT_NORM = 1.0
HEAD_DECAY = 0.05
STEPS_PER_CHECKPOINT = 50
HELD_OUT_BATCHES = 120


class Trainer:
    def __init__(self, model: Model, schedule: Schedule, batcher: Batcher, checkpoint: Path, threads: int) -> None:
        self.model, self.schedule, self.batcher, self.checkpoint = model, schedule, batcher, checkpoint
        # A batch for each thread wastes less time than threads that share each product.
        self.pool = ThreadPoolExecutor(threads, initializer=torch.set_num_threads, initargs=(1,))
        named = {name: value for name, value in model.named_parameters() if value.requires_grad}
        self.parameters = list(named.values())
        groups = [{"params": [value], **self._settings(name)} for name, value in named.items()]
        self.optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
        self.stage, self.step = 0, 0
        # The sum of the finished stages' weights, each times its share of the result.
        self.average: dict[str, Tensor] = {}

    def _settings(self, name: str) -> dict[str, float]:
        if name.startswith("encoder."):
            return {"peak": self.schedule.adapter_rate * (DOWN_RATE_SHARE if name.endswith(".down") else 1), "weight_decay": 0}
        return {"peak": self.schedule.head_rate, "weight_decay": HEAD_DECAY if name.endswith(".weight") else 0}

    def resume(self) -> None:
        saved = torch.load(self.checkpoint, map_location="cpu")
        self.model.load_state_dict(saved["model"], strict=False)
        self.optimiser.load_state_dict(saved["optimiser"])
        self.stage, self.step, self.average = saved["stage"], saved["step"], saved["average"]

    def save(self) -> None:
        state = {"model": self.model.learned(), "optimiser": self.optimiser.state_dict(), "stage": self.stage, "step": self.step}
        partial = self.checkpoint.with_suffix(".partial")
        torch.save(state | {"average": self.average}, partial)
        partial.replace(self.checkpoint)

    def run(self, documents: list[Document], max_steps: int | None = None) -> bool:
        """Train to the end of the schedule, or for max_steps more. Tell whether the end was reached."""
        size, taken = self.schedule.batches_per_step, 0
        training = [document for document in documents if not document.get("held_out")]
        while self.stage < len(self.schedule.stages):
            stage = self.schedule.stages[self.stage]
            batches = self.batcher.plan(training, stage, random.Random(f"{self.schedule.seed} {self.stage}"))
            steps, meter = -(-len(batches) // size), Meter()
            while self.step < steps:
                if taken == max_steps:
                    self.save()
                    return False
                self._take_step(batches[self.step * size :][:size], self._rate(stage, steps), meter)
                self.step, taken = self.step + 1, taken + 1
                if self.step % STEPS_PER_CHECKPOINT == 0:
                    self.save()
                    print(f"stage {self.stage + 1}, step {self.step} of {steps}: {meter}", flush=True)
                    meter = Meter()
            self.stage, self.step = self.stage + 1, 0
            self._average(stage.averaged)
            self.save()
            for corpus in self.schedule.standards():
                print(f"after stage {self.stage}, held-out writers of {corpus}: {self.measure(documents, corpus)}", flush=True)
        return True

    @torch.no_grad()
    def _average(self, share: float) -> None:
        """Keep a share of the weights. After the last stage, mix in all that was kept."""
        weights = {name: value for name, value in self.model.named_parameters() if value.requires_grad}
        if share:
            self.average = {name: self.average.get(name, 0) + share * value.cpu() for name, value in weights.items()}
        if self.average and self.stage == len(self.schedule.stages):
            rest = 1 - sum(stage.averaged for stage in self.schedule.stages)
            for name, value in weights.items():
                value.mul_(rest).add_(self.average[name].to(value.device))

    def _rate(self, stage: Stage, steps: int) -> float:
        warmth = min(1, (self.step + 1) / self.schedule.warmup_steps) if self.stage == 0 else 1
        return warmth * (stage.rate[0] + (stage.rate[1] - stage.rate[0]) * self.step / steps)

    def _take_step(self, batches: list[list[Window]], rate: float, meter: "Meter") -> None:
        totals: list[Tensor | None] = [None] * len(self.parameters)
        results = self.pool.map(self._gradients, range(len(batches)), batches)
        for windows, (gradients, losses) in zip(batches, results, strict=True):
            meter.add(windows, losses)
            for i, gradient in enumerate(gradients):
                if gradient is not None:
                    totals[i] = gradient.contiguous() if (total := totals[i]) is None else total + gradient
        for parameter, total in zip(self.parameters, totals, strict=True):
            parameter.grad = total
        torch.nn.utils.clip_grad_norm_(self.parameters, MAX_GRADIENT_NORM)
        for group in self.optimiser.param_groups:
            group["lr"] = rate * group["peak"]
        self.optimiser.step()

    def _gradients(self, number: int, windows: list[Window]) -> tuple[tuple[Tensor | None, ...], dict[str, float]]:
        chance = random.Random(f"{self.schedule.seed} {self.stage} {self.step} {number}")
        batch, dropout = self.batcher.pack(windows, chance), self.schedule.stages[self.stage].dropout
        losses = self.model(batch, torch.Generator().manual_seed(chance.getrandbits(63)), dropout)
        total = torch.stack([LOSS_WEIGHTS[name] * loss for name, loss in losses.items()]).sum()
        total = total / (self.schedule.batch_subwords * self.schedule.batches_per_step)
        return torch.autograd.grad(total, self.parameters, allow_unused=True), {
            name: loss.item() for name, loss in losses.items()
        }

    def measure(self, documents: list[Document], corpus: str) -> "Meter":
        """Return the losses on a fixed sample of a corpus's held-out writers."""

        @torch.no_grad()
        def losses(windows: list[Window]) -> dict[str, float]:
            return {name: loss.item() for name, loss in self.model(self.batcher.pack(windows, None), None).items()}

        held_out, meter = [document for document in documents if document.get("held_out")], Meter()
        most = HELD_OUT_BATCHES // len(self.schedule.standards())
        batches = self.batcher.plan(held_out, Stage({corpus: 1}, (0, 0)), random.Random(0))[:most]
        for windows, result in zip(batches, self.pool.map(losses, batches), strict=True):
            meter.add(windows, result)
        return meter


class Meter:
    """Each head's loss for each subword that it saw, and the speed."""

    def __init__(self) -> None:
        self.losses: dict[str, float] = {}
        self.sizes: Counter[str] = Counter()
        self.subwords, self.started = 0, time.monotonic()

    def add(self, windows: list[Window], losses: dict[str, float]) -> None:
        size = sum(window.size for window in windows)
        self.subwords += size
        for name, loss in losses.items():
            self.losses[name] = self.losses.get(name, 0) + loss
            self.sizes[name] += size

    def __str__(self) -> str:
        losses = [f"{name} {self.losses[name] / self.sizes[name]:.3f}" for name in LOSS_WEIGHTS if name in self.losses]
        return ", ".join([*losses, f"{self.subwords / (time.monotonic() - self.started):.0f} subwords/s"])
