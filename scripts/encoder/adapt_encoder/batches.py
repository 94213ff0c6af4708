"""Cuts documents into windows of sentences, and packs the windows into batches with no padding."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .schedule import Schedule, Stage
from .trainset import KEEP, UNCLEAR, Document, Inventory, Place, Sentence, language_of

IGNORED = -100
UNCLEAR_STEP = -1
MAX_SENTENCE_SUBWORDS = 256
# So many windows hold one sentence, since users also give single sentences.
LONE_SENTENCE_SHARE = 0.25
# Masked words keep the encoder able to say which word belongs in a place.
MASKED_WINDOW_SHARE, MASKED_WRONG_SHARE, MASKED_RIGHT_SHARE = 0.2, 0.4, 0.03


@dataclass(frozen=True)
class Window:
    corpus: str
    sentences: list[Sentence]
    size: int


@dataclass(frozen=True)
class Subwords:
    cut: Callable[[str], list[int]]
    start: int
    separator: int
    mask: int
    unknown: int


@dataclass
class Batch:
    """Each list after `lengths` has an entry for each place: a word, or the separator that ends a sentence."""

    ids: list[int] = field(default_factory=list)
    lengths: list[int] = field(default_factory=list)

    first: list[int] = field(default_factory=list)
    last: list[int] = field(default_factory=list)
    corpus: list[int] = field(default_factory=list)

    step: list[int] = field(default_factory=list)
    gap: list[int] = field(default_factory=list)
    wrong: list[int] = field(default_factory=list)
    type: list[int] = field(default_factory=list)
    written: list[int] = field(default_factory=list)
    replacement: list[int] = field(default_factory=list)
    insertion: list[int] = field(default_factory=list)

    tag: list[int] = field(default_factory=list)
    # The place of the word's head, and of its sentence's end, which stands for the root.
    head: list[int] = field(default_factory=list)
    end: list[int] = field(default_factory=list)
    relation: list[int] = field(default_factory=list)


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _thinned(document: Document, stage: Stage, chance: random.Random) -> Document:
    share = stage.error_free.get(document["corpus"])
    if share is None:
        return document
    kept = [s for s in document["sentences"] if any(place.get("wrong") for place in s["places"]) or chance.random() < share]
    return {"corpus": document["corpus"], "sentences": kept}


class Batcher:
    def __init__(self, schedule: Schedule, inventory: Inventory, subwords: Subwords) -> None:
        self.schedule, self.subwords = schedule, subwords
        self.corpora = _numbered(schedule.corrected) | _numbered(schedule.treebanks)
        self.steps = _numbered(inventory.steps) | {UNCLEAR: UNCLEAR_STEP}
        self.types = _numbered(inventory.types)
        self.words = {
            corpus: {inventory.words[i]: i for i in inventory.stretch(language_of(corpus))} for corpus in schedule.corrected
        }
        self.tags, self.relations = _numbered(inventory.tags), _numbered(inventory.relations)

    def windows(self, document: Document, chance: random.Random) -> Iterator[Window]:
        sentences: list[Sentence] = []
        size, limit = 1, 0
        for sentence in document["sentences"]:
            length = 1 + sum(len(self.subwords.cut(word)) for word in sentence["words"])
            if length > MAX_SENTENCE_SUBWORDS:
                continue
            if sentences and size + length > limit:
                yield Window(document["corpus"], sentences, size)
                sentences, size = [], 1
            if not sentences:
                limit = 0 if chance.random() < LONE_SENTENCE_SHARE else self.schedule.window_subwords
            sentences.append(sentence)
            size += length
        if sentences:
            yield Window(document["corpus"], sentences, size)

    def plan(self, documents: list[Document], stage: Stage, chance: random.Random) -> list[list[Window]]:
        """Return a stage's batches. Each holds only corrected text, or only trees."""
        batches: list[list[Window]] = []
        for kind in (self.schedule.corrected, self.schedule.treebanks):
            windows = [
                window
                for document in documents
                if document["corpus"] in kind
                for repeat in range(int(stage.shares.get(document["corpus"], 0)) + 1)
                if chance.random() < stage.shares.get(document["corpus"], 0) - repeat
                for window in self.windows(_thinned(document, stage, chance), chance)
            ]
            chance.shuffle(windows)
            size = self.schedule.batch_subwords
            for window in windows:
                if size + window.size // 2 >= self.schedule.batch_subwords:
                    batches.append([])
                    size = 0
                batches[-1].append(window)
                size += window.size
        chance.shuffle(batches)
        return batches

    def pack(self, windows: list[Window], chance: random.Random | None) -> Batch:
        """Without chance, no word is masked."""
        batch = Batch()
        for window in windows:
            start = len(batch.ids)
            batch.ids.append(self.subwords.start)
            masks = chance if chance and chance.random() < MASKED_WINDOW_SHARE else None
            for sentence in window.sentences:
                if "tags" in sentence:
                    self._add_tree(batch, sentence)
                for i, word in enumerate([*sentence["words"], None]):
                    ids = [self.subwords.separator] if word is None else self.subwords.cut(word)
                    if "places" in sentence and self._add_place(batch, window.corpus, sentence["places"][i], word, masks):
                        ids = [self.subwords.mask]
                    batch.first.append(len(batch.ids))
                    batch.ids.extend(ids)
                    batch.last.append(len(batch.ids) - 1)
                    batch.corpus.append(self.corpora[window.corpus])
            batch.lengths.append(len(batch.ids) - start)
        return batch

    def _add_tree(self, batch: Batch, sentence: Sentence) -> None:
        start, size = len(batch.tag), len(sentence["words"])
        batch.tag += [*(self.tags[tag] for tag in sentence["tags"]), IGNORED]
        batch.end += [start + size] * (size + 1)
        if "heads" in sentence:
            batch.head += [*(start + (head - 1 if head else size) for head in sentence["heads"]), IGNORED]
            batch.relation += [*(self.relations[relation] for relation in sentence["relations"]), IGNORED]
        else:
            batch.head += [IGNORED] * (size + 1)
            batch.relation += [IGNORED] * (size + 1)

    def _add_place(self, batch: Batch, corpus: str, place: Place, word: str | None, masks: random.Random | None) -> bool:
        """Append a place's targets, and tell whether its word is to be masked."""
        step, insertion, words = place.get("step", KEEP), place.get("insertion", []), self.words[corpus]
        written = words.get(word, words.get(word.lower(), IGNORED)) if word else IGNORED
        meant = written if step == KEEP else words.get(place.get("replacement", ""), IGNORED)
        share = MASKED_RIGHT_SHARE if step == KEEP else MASKED_WRONG_SHARE
        masked = masks is not None and meant != IGNORED and masks.random() < share
        batch.step.append(IGNORED if masked or word is None else self.steps[step])
        batch.gap.append(min(len(insertion), 2))
        batch.wrong.append(IGNORED if masked else int(place.get("wrong", False)))
        batch.type.append(IGNORED if masked else self.types.get(place.get("type", ""), IGNORED))
        batch.written.append(IGNORED if masked else written)
        batch.replacement.append(meant if masked or meant != written else IGNORED)
        batch.insertion.append(words.get(insertion[0], IGNORED) if insertion else IGNORED)
        return masked
