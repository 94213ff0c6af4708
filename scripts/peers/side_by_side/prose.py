"""Turns an M2 file's tokens into the prose that checkers expect, and their suggestions back into tokens."""

import re
from collections.abc import Iterable
from typing import NamedTuple

CLITIC = r"n't|'(?:s|m|d|ll|re|ve)"
LEANS_BACK = re.compile(rf"[.,;:!?%)\]»”]+|{CLITIC}", re.IGNORECASE)
LEANS_FORWARD = re.compile(r"[(\[¿¡«„$£]")
TOKEN = re.compile(rf"\w+(?=n't\b)|(?:{CLITIC})\b|\w+(?:[-.,/]\w+)*|\.+|\S", re.IGNORECASE)


class Suggestion(NamedTuple):
    """A replacement for a range of code points."""

    start: int
    end: int
    text: str


def apply(text: str, suggestions: Iterable[Suggestion]) -> str:
    """Of two that overlap, the one that starts first is taken."""
    pieces, done = [], 0
    for start, end, replacement in sorted(suggestions, key=lambda s: s.start):
        if start >= done:
            pieces += [text[done:start], replacement]
            done = end
    return "".join(pieces) + text[done:]


class Prose:
    """A tokenised sentence with its usual spacing."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens, self.text = tokens, ""
        self.starts: list[int] = []
        is_quoted, leans_forward = False, True
        for token in tokens:
            closes = token == '"' and is_quoted
            is_quoted ^= token == '"'
            if not (leans_forward or closes or LEANS_BACK.fullmatch(token)):
                self.text += " "
            self.starts.append(len(self.text))
            self.text += token
            leans_forward = bool(LEANS_FORWARD.fullmatch(token)) or (token == '"' and is_quoted)

    def corrected(self, suggestions: Iterable[Suggestion]) -> list[str]:
        """Cuts anew only the written words that a suggestion changes, so that the others keep the gold's tokens."""
        tokens: list[str] = []
        for start, end, touching in self._stretches(sorted(suggestions, key=lambda s: s.start)):
            written = self.text[start:end]
            mended = apply(written, [Suggestion(s.start - start, s.end - start, s.text) for s in touching])
            mended = mended if "\u2019" in written else mended.replace("\u2019", "'")
            kept = [token for token, at in zip(self.tokens, self.starts, strict=True) if start <= at < end]
            is_only_cut = len(kept) > 1 and mended.replace(" ", "") == written  # the tokens had that space already
            tokens += kept if mended == written or is_only_cut else TOKEN.findall(mended)
        return tokens

    def _stretches(self, suggestions: list[Suggestion]) -> list[tuple[int, int, list[Suggestion]]]:
        """Lists the runs of letters between spaces. Those that one suggestion touches are joined."""
        stretches: list[tuple[int, int, list[Suggestion]]] = []
        for word in re.finditer(r"[^ ]+", self.text):
            start = word.start()
            if stretches and any(s.end >= start for s in stretches[-1][2]):
                start = stretches.pop()[0]
            stretches.append((start, word.end(), [s for s in suggestions if start <= s.start <= word.end()]))
        return stretches
