"""Trains an adapter, or goes on with the one in OUT, and writes OUT/adapter.safetensors."""

import argparse
import os
import random
from dataclasses import fields
from pathlib import Path

import torch
from huggingface_hub import snapshot_download
from tokenizers import models, pre_tokenizers
from transformers import AutoModelForMaskedLM, AutoTokenizer

from .adapter_file import PRETRAINED_FILES, read_adapter, write_adapter
from .batches import Batcher, Subwords
from .model import Model
from .schedule import Schedule, read_schedule
from .training import Trainer
from .trainset import Document, Inventory, read_trainsets, word_cutter

CALIBRATION_BATCHES = 16


def fetch(schedule: Schedule) -> Path:
    files = [*PRETRAINED_FILES, "config.json", "tokenizer_config.json"]
    return Path(snapshot_download(schedule.encoder, revision=schedule.revision, allow_patterns=files))


def new_model(pretrained: Path, schedule: Schedule, inventory: Inventory) -> tuple[Model, Batcher]:
    tokeniser = AutoTokenizer.from_pretrained(pretrained, split_special_tokens=True)
    if isinstance(tokeniser.backend_tokenizer.model, models.Unigram):
        # A word comes with its own space, and SentencePiece would put one before a comma too.
        tokeniser.backend_tokenizer.pre_tokenizer = pre_tokenizers.Metaspace(prepend_scheme="never")
    cut = word_cutter(lambda word: tokeniser.encode(word, add_special_tokens=False), tokeniser.unk_token_id)
    subwords = Subwords(cut, tokeniser.cls_token_id, tokeniser.sep_token_id, tokeniser.mask_token_id, tokeniser.unk_token_id)
    masked_model = AutoModelForMaskedLM.from_pretrained(pretrained, dtype=torch.float32)
    torch.manual_seed(schedule.seed)
    return Model(masked_model, schedule, inventory, subwords), Batcher(schedule, inventory, subwords)


def _check_corpora(path: Path, schedule: Schedule, documents: list[Document]) -> None:
    present = {document["corpus"] for document in documents}
    for corpus in schedule.standards():
        if corpus not in present:
            raise SystemExit(f"{path} names {corpus!r}, and the training sets have only {', '.join(sorted(present))}")


def _calibrate(model: Model, batcher: Batcher, documents: list[Document]) -> None:
    schedule = batcher.schedule
    corrected = [d for d in documents if not d.get("held_out") and d["corpus"] in schedule.corrected]
    sample = batcher.plan(corrected, schedule.stages[0], random.Random(schedule.seed))[:CALIBRATION_BATCHES]
    model.prepare(batcher.pack([window for batch in sample for window in batch], None), corrected)


def _start_from(model: Model, path: Path) -> None:
    arrays, description = read_adapter(path)
    for name in (field.name for field in fields(Inventory)):
        if description.get(name, {}) != getattr(model.inventory, name):
            raise SystemExit(f"{path} has other {name} than the training set; leave --start-from out, and train anew")
    model.load_state_dict(arrays, strict=False)


def main(command_line: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="adapt_encoder", description=__doc__)
    parser.add_argument("--schedule", type=Path, required=True, help="a TOML file such as en.toml")
    parser.add_argument("trainsets", type=Path, nargs="+", help="what `emend train --only trainset` wrote for each language")
    parser.add_argument("out", type=Path, help="the folder for the checkpoint and the adapter")
    parser.add_argument("--encoder", type=Path, help="a folder with the pretrained files, in place of the hub")
    parser.add_argument("--start-from", type=Path, help="an adapter to go on training, when OUT has no checkpoint")
    parser.add_argument("--max-steps", type=int, help="stop after so many steps, and write the adapter as it then is")
    parser.add_argument("--threads", type=int, default=os.cpu_count() or 1, help="it does not change the result")
    arguments = parser.parse_args(command_line)

    schedule = read_schedule(arguments.schedule)
    documents, inventory = read_trainsets(arguments.trainsets)
    _check_corpora(arguments.schedule, schedule, documents)
    pretrained, on_gpu = arguments.encoder or fetch(schedule), torch.cuda.is_available()
    arguments.out.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)
    model, batcher = new_model(pretrained, schedule, inventory)
    model.to("cuda" if on_gpu else "cpu")
    trainer = Trainer(model, schedule, batcher, arguments.out / "checkpoint.pt", 1 if on_gpu else arguments.threads)
    if trainer.checkpoint.exists():
        trainer.resume()
    elif arguments.start_from:
        _start_from(model, arguments.start_from)
    else:
        _calibrate(model, batcher, documents)
    if not on_gpu:
        for linear in model.linears():
            linear.use_integers()
    if not trainer.run(documents, arguments.max_steps):
        print("Stopped before the end of the schedule. The same command goes on from here.")
    write_adapter(arguments.out / "adapter.safetensors", model, schedule, batcher.subwords, pretrained)


if __name__ == "__main__":
    main()
