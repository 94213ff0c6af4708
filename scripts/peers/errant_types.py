"""Counts the edits of a corpus by ERRANT's types, for `scripts/evaluate --fce-types`.

    errant_types.py FCE.jsonl > types.json

It needs errant and spaCy's en_core_web_sm. Each edit keeps its corrector's span, widened to whole tokens.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import errant

annotator = errant.load("en")


def tokens_of(text: str) -> list[tuple[str, int, int]]:
    return [(t.text, t.idx, t.idx + len(t)) for t in annotator.nlp.tokenizer(text) if not t.is_space]


def types_of(text: str, marks: list[list[Any]]) -> Iterator[str]:
    written, corrected, spans, done = tokens_of(text), [], [], 0
    for start, end, correction, *_ in marks:
        first = sum(token_end <= start for _, _, token_end in written)
        last = max(first, sum(token_start < end for _, token_start, _ in written))
        if correction is None:
            yield "UNK"
        elif first >= done:
            if last > first:
                correction = text[written[first][1] : start] + correction + text[end : written[last - 1][2]]
            corrected += [word for word, _, _ in written[done:first]]
            words = [word for word, _, _ in tokens_of(correction)]
            if words != [word for word, _, _ in written[first:last]]:
                spans.append([first, last, len(corrected), len(corrected) + len(words)])
            corrected, done = corrected + words, last
    corrected += [word for word, _, _ in written[done:]]
    source, target = annotator.parse(" ".join(word for word, _, _ in written)), annotator.parse(" ".join(corrected))
    for span in spans:
        yield annotator.import_edit(source, target, span).type


with open(sys.argv[1], encoding="utf-8") as lines:
    essays = [json.loads(line) for line in lines]
counts = Counter(name for essay in essays for _, marks in essay["edits"] for name in types_of(essay["text"], marks))
print(json.dumps(dict(counts.most_common())))
