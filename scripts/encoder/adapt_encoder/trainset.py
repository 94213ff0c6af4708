"""Reads the folders that `emend train --only trainset` writes."""

import json
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NotRequired, TypedDict

KEEP, UNCLEAR = "keep", "unclear"
# A word keeps its first subwords and its last. The product cuts long words in the same way.
MAX_WORD_SUBWORDS = 8
MIN_TYPE_COUNT = 20
# The head needs one type, even where no corpus has any.
UNKNOWN_TYPE = "UNK"


class Place(TypedDict, total=False):
    step: str
    replacement: str
    insertion: list[str]
    wrong: bool
    type: str


class Sentence(TypedDict):
    words: list[str]
    places: NotRequired[list[Place]]
    tags: NotRequired[list[str]]
    heads: NotRequired[list[int]]
    relations: NotRequired[list[str]]


class Document(TypedDict):
    corpus: str
    held_out: NotRequired[bool]
    sentences: list[Sentence]


@dataclass(frozen=True)
class Inventory:
    """The name of each output of the heads."""

    steps: list[str]
    types: list[str]
    words: list[str]
    tags: list[str]
    relations: list[str]
    # In an adapter that languages share, each has its own stretch of the words: from one place and up to another.
    languages: dict[str, list[int]] = field(default_factory=dict)

    def stretch(self, language: str) -> range:
        return range(*self.languages.get(language, [len(self.words)]))


def language_of(corpus: str) -> str:
    """The corpora of a language that can share an adapter are named like "de/falko-merlin". For others it is empty."""
    return corpus.rpartition("/")[0]


def _read_folder(folder: Path) -> tuple[list[Document], list[str]]:
    try:
        with (folder / "documents.jsonl").open(encoding="utf-8") as lines:
            documents: list[Document] = [json.loads(line) for line in lines]
        words: list[str] = json.loads((folder / "words.json").read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise SystemExit(f"{folder} is not a training set; write it with `emend train --only trainset`: {error}") from error
    return [document for document in documents if document["sentences"]], words


def read_trainsets(folders: list[Path]) -> tuple[list[Document], Inventory]:
    documents: list[Document] = []
    words: list[str] = []
    languages: dict[str, list[int]] = {}
    for folder in folders:
        more, listed = _read_folder(folder)
        language = language_of(more[0]["corpus"]) if more else ""
        if len(folders) > 1 and (not language or language in languages):
            raise SystemExit(f"{folder} cannot share an adapter; name one training set for each treebank model's language")
        if language:
            languages[language] = [len(words), len(words) + len(listed)]
        documents, words = documents + more, words + listed
    sentences = [sentence for document in documents for sentence in document["sentences"]]
    types = Counter(place["type"] for place in places_of(documents) if "type" in place)
    return documents, Inventory(
        steps=[KEEP, *sorted({place.get("step", KEEP) for place in places_of(documents)} - {KEEP, UNCLEAR})],
        types=sorted(name for name, count in types.items() if count >= MIN_TYPE_COUNT) or [UNKNOWN_TYPE],
        words=words,
        tags=sorted({tag for sentence in sentences for tag in sentence.get("tags", [])}),
        relations=sorted({relation for sentence in sentences for relation in sentence.get("relations", [])}),
        languages=languages,
    )


def places_of(documents: Iterable[Document]) -> Iterable[Place]:
    return (place for document in documents for sentence in document["sentences"] for place in sentence.get("places", []))


def word_cutter(encode: Callable[[str], list[int]], unknown: int) -> Callable[[str], list[int]]:
    """Wrap a tokeniser so that each word gets from one to MAX_WORD_SUBWORDS subwords."""

    @cache
    def cut(word: str) -> list[int]:
        ids = encode(word) or [unknown]
        return ids if len(ids) <= MAX_WORD_SUBWORDS else [*ids[: MAX_WORD_SUBWORDS - 1], ids[-1]]

    return cut
