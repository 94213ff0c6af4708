"""Writes what Hugging Face's tokeniser and PyTorch make of a corpus, for the product's tests to compare with."""

import argparse
import csv
import json
import re
import shutil
from pathlib import Path
from typing import Any

import torch
from transformers import AutoTokenizer

from .__main__ import fetch, new_model
from .adapter_file import read_adapter
from .batches import Batcher, Window
from .heads import IMPOSSIBLE
from .model import Model
from .schedule import Schedule
from .trainset import Inventory

LISTED = 3
COMPARED_WINDOWS, WINDOW_WORDS = 30, 40


def _likeliest(scores: torch.Tensor) -> list[dict[str, float]]:
    values, indices = scores.softmax(0).topk(LISTED)
    return [{"index": int(i), "probability": round(float(p), 4)} for i, p in zip(indices, values, strict=True)]


def load(adapter: Path, pretrained: Path | None = None) -> tuple[Model, Batcher, Path]:
    """Rebuild a trained model in 32 bits, and return the folder of its pretrained files too."""
    arrays, d = read_adapter(adapter)
    ranks = [len(arrays[f"encoder.layers.{layer}.mix.down"]) for layer in range(d["config"]["layers"])]
    schedule = Schedule(
        encoder=d["pretrained"]["name"], revision=d["pretrained"]["revision"],
        corrected=d["corrected"], treebanks=d["treebanks"], stages=[],
        rank=max(ranks), frozen_layers=ranks.count(0), syntax_layer=d["syntax_layer"], head_width=d["head_width"],
    )  # fmt: skip
    pretrained = pretrained or fetch(schedule)
    model, batcher = new_model(pretrained, schedule, Inventory(d["steps"], d["types"], d["words"], d["tags"], d["relations"]))
    model.load_state_dict(arrays, strict=False)
    return model, batcher, pretrained


@torch.no_grad()
def reference(model: Model, batcher: Batcher, sentences: list[list[str]]) -> dict[str, Any]:
    """Read the sentences as one window."""
    schedule, names = batcher.schedule, model.inventory
    # Dummy targets make the batch say where each sentence ends, and which word is written.
    window = Window(
        schedule.corrected[0],
        [{"words": words, "tags": names.tags[:1] * len(words), "places": [{}] * (len(words) + 1)} for words in sentences],
        0,
    )
    batch = batcher.pack([window], None)
    targets = model.targets(batch)
    outputs = model.encoder(targets["ids"], batch.lengths, len(model.encoder.layers))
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
            "relation": names.relations[int(relations[i].argmax())],
        })  # fmt: skip
    return {"sentences": sentences, "places": places}


def read_essays(corpus: Path, column: str) -> list[str]:
    with corpus.open(encoding="utf-8", newline="") as file:
        return [row[column] for row in csv.DictReader(file)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="adapt_encoder.reference", description=__doc__)
    parser.add_argument("adapter", type=Path)
    parser.add_argument("corpus", type=Path, help="a CSV file")
    parser.add_argument("column", help="its column of essays")
    parser.add_argument("out", type=Path, help="an existing folder")
    arguments = parser.parse_args()
    model, batcher, pretrained = load(arguments.adapter)
    essays = read_essays(arguments.corpus, arguments.column)
    ids = AutoTokenizer.from_pretrained(pretrained, split_special_tokens=True)(essays, add_special_tokens=False)["input_ids"]
    openings = [re.findall(r" ?\w+| ?\S", " " + essay.split(".")[0].strip() + ".") for essay in essays[:COMPARED_WINDOWS]]
    for name, content in {
        "subwords.json": [{"text": text, "ids": subwords} for text, subwords in zip(essays, ids, strict=True)],
        "windows.json": [reference(model, batcher, [words[:WINDOW_WORDS]]) for words in openings],
    }.items():
        (arguments.out / name).write_text(json.dumps(content), encoding="utf-8")
    shutil.copyfile(pretrained / "tokenizer.json", arguments.out / "tokenizer.json")


if __name__ == "__main__":
    main()
