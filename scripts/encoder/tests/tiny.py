"""A tiny encoder with random weights, and a made-up corpus for it.

`python -m tests.tiny DIR` writes the fixture that the product's tests use.
"""

import json
import random
import shutil
import sys
import tempfile
from pathlib import Path

import torch
from tokenizers import ByteLevelBPETokenizer
from transformers import RobertaConfig, RobertaForMaskedLM, RobertaTokenizer, XLMRobertaTokenizer

from adapt_encoder.__main__ import main
from adapt_encoder.reference import load, reference

SUBJECTS = {"He": True, "She": True, "They": False, "We": False}
OBJECTS = {"make": ["cake", "mistake", "noise"], "read": ["book", "letter"], "watch": ["film", "game"]}
WORDS = [".", " a", " the", " hard", " good", *(" " + word for word in [*OBJECTS, "makes", "reads", "watches"])]
SCHEDULE = """
encoder = "emend/tiny"
revision = "0000000000000000000000000000000000000000"
corrected = ["essays"]
treebanks = ["trees"]
rank = 4
frozen_layers = 1
syntax_layer = 2
head_width = 64
window_subwords = 32
batch_subwords = 64
warmup_steps = 5
adapter_rate = 0.01
head_rate = 0.01

[[stage]]
shares = { essays = 3, trees = 1 }
rate = [1, 0]
"""
# Two languages share this one, which has no heads for syntax. The first writes the other's words backwards.
SHARED_SCHEDULE = (
    SCHEDULE.replace("emend/tiny", "emend/tiny-shared")
    .replace('["essays"]', '["zz/essays", "xx/essays"]')
    .replace('["trees"]', "[]")
    .replace("essays = 3, trees = 1", '"zz/essays" = 1, "xx/essays" = 3')
)
SAMPLE = ["He make a hard cake .", "They watch a hared book .", "We read good letter"]


def spaced(words):
    return [word if word == "." else " " + word for word in words]


def third(verb):
    return verb + ("es" if verb.endswith("ch") else "s")


def sentence(chance, as_tree):
    """A sentence such as "He makes a good cake.", with errors of agreement, word choice, spelling, articles and stops."""
    subject, verb = chance.choice(list(SUBJECTS)), chance.choice(list(OBJECTS))
    form = third if SUBJECTS[subject] else str
    words = [subject, form(verb), "a", chance.choice(["hard", "good"]), chance.choice(OBJECTS[verb]), "."]
    if as_tree:
        return {
            "words": spaced(words),
            "tags": ["PRON PRP", "VERB VBZ" if SUBJECTS[subject] else "VERB VBP", "DET DT", "ADJ JJ", "NOUN NN", "PUNCT ."],
            "heads": [2, 0, 5, 5, 2, 2],
            "relations": ["nsubj", "root", "det", "amod", "obj", "punct"],
        }
    places = [{} for _ in range(len(words) + 1)]
    if chance.random() < 0.3:
        places[1] = {"step": "replace", "replacement": " " + words[1], "wrong": True, "type": "R:VERB"}
        words[1] = form(chance.choice([other for other in OBJECTS if other != verb]))
    elif SUBJECTS[subject] and chance.random() < 0.4:
        words[1], places[1] = verb, {"step": "form:s", "replacement": " " + words[1], "wrong": True, "type": "R:VERB:SVA"}
    if chance.random() < 0.15:
        del words[5], places[5]
        places[5] = {"insertion": ["."], "wrong": True, "type": "M:PUNCT"}
    if words[3] == "hard" and chance.random() < 0.3:
        words[3], places[3] = "hared", {"step": "replace", "replacement": " hard", "wrong": True, "type": "R:SPELL"}
    elif chance.random() < 0.2:
        del words[2], places[2]
        places[2] = {"insertion": [" a"], "wrong": True, "type": "M:DET"}
    return {"words": spaced(words), "places": places}


def write_inputs(folder: Path) -> list[str]:
    """Write the encoder, the training set and the schedule, and return the trainer's arguments but for OUT."""
    chance = random.Random(1)
    documents = [
        {"corpus": corpus, "held_out": i < 10, "sentences": [sentence(chance, corpus == "trees") for _ in range(4)]}
        for corpus in ("essays", "trees")
        for i in range(500)
    ]
    (folder / "documents.jsonl").write_text("".join(json.dumps(document) + "\n" for document in documents))
    (folder / "words.json").write_text(json.dumps(WORDS))
    (folder / "schedule.toml").write_text(SCHEDULE)

    pairs = ByteLevelBPETokenizer()
    texts = ["".join(s["words"]) for document in documents for s in document["sentences"]]
    pairs.train_from_iterator(texts, 315, show_progress=False, special_tokens=["<s>", "<pad>", "</s>", "<unk>", "<mask>"])
    trained = json.loads(pairs.to_str())["model"]
    RobertaTokenizer(vocab=trained["vocab"], merges=[tuple(m) for m in trained["merges"]]).save_pretrained(folder / "encoder")
    torch.manual_seed(1)
    shape = {"hidden_size": 128, "intermediate_size": 64, "num_attention_heads": 2, "num_hidden_layers": 3}
    config = RobertaConfig(vocab_size=315, max_position_embeddings=260, type_vocab_size=1, initializer_range=0.06, **shape)
    model = RobertaForMaskedLM(config)
    with torch.no_grad():
        for parameter in model.parameters():  # or biases and norms would start at 0 and 1, and go untested
            if parameter.dim() == 1:
                parameter += 0.1 * torch.randn_like(parameter)
    model.half().save_pretrained(folder / "encoder")
    return ["--encoder", str(folder / "encoder"), "--schedule", str(folder / "schedule.toml"), str(folder)]


def backwards(word):
    return word if word == "." else " " + word[:0:-1]


def shared_sentence(chance, language):
    """The form is named as a treebank model names it, and now and then the verb comes after its object."""
    made, spell = sentence(chance, False), backwards if language == "zz" else str
    words, places = made["words"], made["places"]
    if not any(places) and chance.random() < 0.5:
        words[1:5] = [*words[2:5], words[1]]
        places[1:5] = [{"step": step, "wrong": True} for step in ("move:4:back", "other", "other", "other")]
    for place in places:
        if place.get("step") == "form:s":
            place["step"] = "form:Number=Sing"
        if "replacement" in place:
            place["replacement"] = spell(place["replacement"])
        if "insertion" in place:
            place["insertion"] = [spell(word) for word in place["insertion"]]
    return {"words": [spell(word) for word in words], "places": places}


def write_shared_inputs(folder: Path) -> list[str]:
    """Like write_inputs, for two languages. The encoder has the same weights, and a unigram tokeniser."""
    write_inputs(folder)
    chance, pieces = random.Random(2), {"▁", *"abcdefghijklmnopqrstuvwxyz"}
    for language, words in (("zz", [backwards(word) for word in WORDS]), ("xx", WORDS)):
        documents = [
            {
                "corpus": f"{language}/essays",
                "held_out": i < 10,
                "sentences": [shared_sentence(chance, language) for _ in range(4)],
            }
            for i in range(500)
        ]
        (folder / language).mkdir()
        (folder / language / "documents.jsonl").write_text("".join(json.dumps(document) + "\n" for document in documents))
        (folder / language / "words.json").write_text(json.dumps(words))
        # A piece has at most five characters, so that some words take several.
        pieces |= {word.replace(" ", "▁")[:5] for d in documents for s in d["sentences"] for word in s["words"]}
    (folder / "schedule.toml").write_text(SHARED_SCHEDULE)
    special = [(piece, 0.0) for piece in ("<s>", "<pad>", "</s>", "<unk>")]
    scored = [(piece, -5 - number / 64) for number, piece in enumerate(sorted(pieces))]
    XLMRobertaTokenizer(vocab=[*special, *scored, ("<mask>", 0.0)]).save_pretrained(folder / "encoder")
    return [
        "--encoder",
        str(folder / "encoder"),
        "--schedule",
        str(folder / "schedule.toml"),
        str(folder / "zz"),
        str(folder / "xx"),
    ]


def write_fixture(fixture: Path, write, language: str, pretrained_files: list[str]) -> None:
    work = Path(tempfile.mkdtemp())
    main([*write(work), str(work)])
    fixture.mkdir(parents=True, exist_ok=True)
    for path in (*(work / "encoder" / name for name in pretrained_files), work / "adapter.safetensors"):
        shutil.copyfile(path, fixture / path.name)
    sample = [spaced(text.split()) for text in SAMPLE]
    model, batcher, _ = load(work / "adapter.safetensors", work / "encoder")
    (fixture / "reference.json").write_text(json.dumps(reference(model, batcher, sample, language)) + "\n")


if __name__ == "__main__":
    write_fixture(Path(sys.argv[1]), write_inputs, "", ["model.safetensors", "tokenizer.json"])
    write_fixture(Path(sys.argv[1], "tiny-shared"), write_shared_inputs, "xx", ["tokenizer.json"])
