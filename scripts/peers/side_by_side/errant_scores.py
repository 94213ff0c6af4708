"""Scores English corrections as the BEA-2019 shared task did, and compares emend's error types with ERRANT's."""

import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

import errant


@cache
def annotator() -> Any:
    return errant.load("en")


@cache
def parsed(sentence: str) -> Any:
    return annotator().parse(sentence)


def f05(written: list[str], corrected: list[str], gold: Path, scratch: Path) -> float:
    with scratch.open("w", encoding="utf-8") as out:
        for source, target in zip(written, corrected, strict=True):
            edits = annotator().annotate(parsed(source), parsed(target)) if source.split() != target.split() else []
            lines = [edit.to_m2() for edit in edits] or ["A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0"]
            print(f"S {source}", *lines, "", sep="\n", file=out)
    command = [str(Path(sys.executable).with_name("errant_compare")), "-hyp", str(scratch), "-ref", str(gold)]
    names, figures = (line.split("\t") for line in subprocess.check_output(command, text=True).strip().split("\n")[1:3])
    return 100 * float(figures[names.index("F0.5")])


def type_agreement(m2: str) -> tuple[int, float]:
    """Returns the number of edits in an M2 export, and the percentage to which ERRANT gives the same type."""
    agreements = []
    for block in m2.strip().split("\n\n"):
        sentence, *lines = block.split("\n")
        source, done, spans = sentence[2:].split(), 0, []
        target: list[str] = []
        for span, kind, words, *_ in (line[2:].split("|||") for line in lines if "|||noop|||" not in line):
            start, end = map(int, span.split())
            target += source[done:start]
            spans.append(([start, end, len(target), len(target) + len(words.split())], kind))
            target, done = target + words.split(), end
        for span_pair, kind in spans:
            edit = annotator().import_edit(parsed(" ".join(source)), parsed(" ".join(target + source[done:])), span_pair)
            agreements.append(edit.type == kind)
    return len(agreements), 100 * sum(agreements) / len(agreements)
