"""Writes what PyTorch and Hugging Face's tokeniser make of some sentences, for the product's tests to compare with."""

import json
from pathlib import Path
from typing import Any

import torch

from .__main__ import new_model
from .adapter_file import read_adapter
from .batches import Window
from .heads import IMPOSSIBLE
from .schedule import Schedule
from .trainset import Inventory

LISTED = 3


def _likeliest(scores: torch.Tensor) -> list[dict[str, float]]:
    values, indices = scores.softmax(0).topk(LISTED)
    return [{"index": int(i), "probability": round(float(p), 4)} for i, p in zip(indices, values, strict=True)]


@torch.no_grad()
def reference(pretrained: Path, adapter: Path, sentences: list[list[str]]) -> dict[str, Any]:
    """Read the sentences as one window, in 32 bits."""
    arrays, d = read_adapter(adapter)
    ranks = [len(arrays[f"encoder.layers.{layer}.mix.down"]) for layer in range(d["config"]["layers"])]
    schedule = Schedule(
        encoder="", revision="", corrected=d["corrected"], treebanks=d["treebanks"], stages=[],
        rank=max(ranks), frozen_layers=ranks.count(0), syntax_layer=d["syntax_layer"], head_width=d["head_width"],
    )  # fmt: skip
    model, batcher = new_model(pretrained, schedule, Inventory(d["steps"], d["types"], d["words"], d["tags"], d["relations"]))
    model.load_state_dict(arrays, strict=False)
    # Dummy targets make the batch say where each sentence ends, and which word is written.
    window = Window(
        d["corrected"][0],
        [{"words": words, "tags": d["tags"][:1] * len(words), "places": [{}] * (len(words) + 1)} for words in sentences],
        0,
    )
    batch = batcher.pack([window], None)
    targets = model.targets(batch)
    outputs = model.encoder(targets["ids"], batch.lengths, len(ranks))
    hidden, (steps, gaps, wrong, _) = model.edits(model.edit_inputs(outputs, targets), targets["corpus"])
    replacements, insertions = model.words.replacements(outputs[-1][targets["first"]], hidden), model.words.insertions(hidden)
    middle = model.middle(outputs[schedule.syntax_layer], targets)
    heads = model.syntax(middle, targets["corpus"], targets["end"], targets["end"])[1].argmax(1)
    tags, _, relations = model.syntax(middle, targets["corpus"], targets["end"], heads)
    places = []
    for i, end in enumerate(batch.end):
        if batch.written[i] >= 0:
            replacements[i, batch.written[i]] = IMPOSSIBLE
        places.append({
            "steps": _likeliest(steps[i]),
            "missing": round(1 - float(gaps[i].softmax(0)[0]), 4),
            "wrong": round(float(wrong[i].softmax(0)[1]), 4),
            "replacements": _likeliest(replacements[i]),
            "insertions": _likeliest(insertions[i]),
            "tags": _likeliest(tags[i]),
            "head": 0 if heads[i] == end else int(heads[i]) - batch.end.index(end) + 1,
            "relation": d["relations"][int(relations[i].argmax())],
        })  # fmt: skip
    return {"sentences": sentences, "ids": batch.ids, "places": places}


def write_reference(path: Path, pretrained: Path, adapter: Path, sentences: list[list[str]]) -> None:
    path.write_text(json.dumps(reference(pretrained, adapter, sentences)) + "\n", encoding="utf-8")
