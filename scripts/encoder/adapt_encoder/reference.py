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
from .heads import IMPOSSIBLE, SyntaxHead
from .model import Model
from .schedule import Schedule
from .trainset import Inventory, language_of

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
    inventory = Inventory(d["steps"], d["types"], d["words"], d["tags"], d["relations"], d.get("languages", {}))
    model, batcher = new_model(pretrained, schedule, inventory)
    model.load_state_dict(arrays, strict=False)
    return model, batcher, pretrained


def _trees(head: SyntaxHead, middle: torch.Tensor, ends: list[int], relation_names: list[str]) -> list[dict[str, Any]]:
    end = torch.tensor(ends)
    corpus = torch.zeros_like(end)
    heads = head(middle, corpus, end, end)[1].argmax(1)
    tags, _, relations = head(middle, corpus, end, heads)
    return [
        {
            "tags": _likeliest(tags[i]),
            "head": 0 if heads[i] == root else int(heads[i]) - ends.index(root) + 1,
            "relation": relation_names[int(relations[i].argmax())],
        }
        for i, root in enumerate(ends)
    ]


@torch.no_grad()
def reference(model: Model, batcher: Batcher, sentences: list[list[str]], language: str = "") -> dict[str, Any]:
    """Read the sentences as one window. Words are numbered among those of their language."""
    schedule, names = batcher.schedule, model.inventory
    corpus = next((corpus for corpus in schedule.corrected if language_of(corpus) == language), None)
    if corpus is None:
        raise SystemExit(f"the adapter learned from {', '.join(schedule.corrected)}; give --language to match")
    # Dummy targets make the batch say which word is written.
    batch = batcher.pack([Window(corpus, [{"words": words, "places": [{}] * (len(words) + 1)} for words in sentences], 0)], None)
    targets, first_word = model.targets(batch), names.stretch(language).start
    outputs = model.encoder(targets["ids"], batch.lengths, len(model.encoder.layers))
    hidden, (steps, gaps, wrong, _) = model.edits(model.edit_inputs(outputs, targets), targets["corpus"])
    replacements = model.words.replacements(outputs[-1][targets["first"]], hidden, targets["corpus"])
    insertions = model.words.insertions(hidden, targets["corpus"])
    places = []
    for i, written in enumerate(batch.written):
        if written >= 0:
            replacements[i, written] = IMPOSSIBLE
        places.append({
            "steps": _likeliest(steps[i]),
            "missing": round(1 - float(gaps[i].softmax(0)[0]), 4),
            "wrong": round(float(wrong[i].softmax(0)[1]), 4),
            "replacements": _likeliest(replacements[i, first_word:]),
            "insertions": _likeliest(insertions[i, first_word:]),
        })  # fmt: skip
    if model.syntax:
        ends: list[int] = []
        for words in sentences:
            ends += [len(ends) + len(words)] * (len(words) + 1)
        trees = _trees(model.syntax, model.middle(outputs[schedule.syntax_layer], targets), ends, names.relations)
        places = [place | tree for place, tree in zip(places, trees, strict=True)]
    return {"language": language, "sentences": sentences, "places": places}


def read_essays(corpus: Path, column: str) -> list[str]:
    with corpus.open(encoding="utf-8", newline="") as file:
        if corpus.suffix == ".m2":
            return [line[2:].strip() for line in file if line.startswith("S ")]
        return [row[column] for row in csv.DictReader(file)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="adapt_encoder.reference", description=__doc__)
    parser.add_argument("adapter", type=Path)
    parser.add_argument("corpus", type=Path, help="a CSV or M2 file")
    parser.add_argument("out", type=Path, help="an existing folder")
    parser.add_argument("--column", default="text", help="a CSV file's column of essays")
    parser.add_argument("--language", default="", help="the corpus's code, for an adapter that languages share")
    arguments = parser.parse_args()
    model, batcher, pretrained = load(arguments.adapter)
    essays = [" " + essay for essay in read_essays(arguments.corpus, arguments.column)]
    ids = AutoTokenizer.from_pretrained(pretrained, split_special_tokens=True)(essays, add_special_tokens=False)["input_ids"]
    openings = [re.findall(r" ?\w+| ?\S", " " + essay.split(".")[0].strip() + ".") for essay in essays[:COMPARED_WINDOWS]]
    for name, content in {
        "subwords.json": [{"text": text, "ids": subwords} for text, subwords in zip(essays, ids, strict=True)],
        "windows.json": [reference(model, batcher, [words[:WINDOW_WORDS]], arguments.language) for words in openings],
    }.items():
        (arguments.out / name).write_text(json.dumps(content), encoding="utf-8")
    shutil.copyfile(pretrained / "tokenizer.json", arguments.out / "tokenizer.json")


if __name__ == "__main__":
    main()
