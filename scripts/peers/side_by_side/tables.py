"""The tables of docs/peers.md. Every score is by `emend eval`, apart from ERRANT's."""

import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from . import errant_scores
from .checkers import Checker, timed
from .prose import Prose, apply

Row = list[str]
QUALITIES = ("standard", "best")


@dataclass
class Bench:
    emend: str
    data: Path
    work: Path
    checkers: dict[str, Checker]
    every: int

    def run(self, *arguments: str | Path) -> str:
        done = subprocess.run([self.emend, *arguments], capture_output=True, encoding="utf-8")
        if done.returncode:
            raise SystemExit(done.stderr)
        return done.stdout

    def gold(self, name: str, separator: str) -> tuple[Path, list[str]]:
        records = (self.data / name).read_text(encoding="utf-8").strip().split(separator)[:: self.every]
        return self.write(Path(name).name, records, separator), records

    def write(self, name: str, records: list[str], separator: str = "\n") -> Path:
        path = self.work / name
        path.write_text("".join(record + separator for record in records), encoding="utf-8")
        return path

    def annotate(self, gold: Path, language: str, quality: str) -> tuple[Path, float]:
        out = self.work / "out"
        return out, timed(lambda: self.run("annotate", gold, "-o", out, "--overwrite", "--lang", language, "--quality", quality))[
            1
        ]

    def score(self, hypothesis: Path, gold: Path, *flags: str) -> dict[str, Any]:
        scores: dict[str, Any] = json.loads(self.run("eval", hypothesis, "--gold", gold, "--json", *flags))
        return scores


def figures(*values: float) -> Row:
    return [f"{value:.1f}" for value in values]


def corrections(bench: Bench, name: str, qualities: tuple[str, ...], tools: tuple[str, ...]) -> Iterator[Row]:
    gold, blocks = bench.gold(name, "\n\n")
    written, language = [block.split("\n")[0][2:] for block in blocks], name[:2]
    with_errant = gold.name == "wi.dev.m2"  # the only gold whose edits are ERRANT's own

    def row(tool: str, corrected: list[str], seconds: float) -> Row:
        scores = bench.score(bench.write("corrected.txt", corrected), gold)
        errant = figures(errant_scores.f05(written, corrected, gold, bench.work / "errant.m2")) if with_errant else []
        return [tool, *figures(scores["precision"], scores["recall"], scores["f0.5"]), *errant, *figures(seconds)]

    types = ["ERRANT F0.5"] if with_errant else []
    yield ["Tool", "Precision", "Recall", "F0.5", *types, "CPU seconds", *(["Types as ERRANT's"] if with_errant else [])]
    for quality in qualities:
        out, seconds = bench.annotate(gold, language, quality)
        cells = row(f"emend, `{quality}`", bench.run("export", out, "--format", "text").split("\n")[:-1], seconds)
        if with_errant:
            edits, share = errant_scores.type_agreement(bench.run("export", out, "--format", "m2"))
            cells.append(f"{share:.1f}% of {edits:,}")
        yield cells
    prose = [Prose(sentence.split()) for sentence in written]
    for tool in tools:
        found, seconds = timed(partial(bench.checkers[tool], [p.text for p in prose], language))
        yield row(tool, [" ".join(p.corrected(f)) for p, f in zip(prose, found, strict=True)], seconds) + [""] * with_errant


def misspellings(bench: Bench) -> Iterator[Row]:
    gold, lines = bench.gold("en/learner/fce.dev.jsonl", "\n")
    essays = [json.loads(line) for line in lines]

    def row(tool: str, hypothesis: Path, seconds: float) -> Row:
        scores = bench.score(hypothesis, gold, "--measure", "misspellings")
        return [tool, *figures(scores["precision"], scores["recall"], scores["f1"], seconds)]

    yield ["Tool", "Precision", "Recall", "F1", "CPU seconds"]
    yield row("emend, `standard`", *bench.annotate(gold, "en", "standard"))
    for tool in ("Aspell", "Hunspell"):
        found, seconds = timed(partial(bench.checkers[tool], [essay["text"] for essay in essays], "en"))
        mended = [json.dumps({"id": e["id"], "normalized_text": apply(e["text"], f)}) for e, f in zip(essays, found, strict=True)]
        yield row(tool, bench.write("normalized.jsonl", mended), seconds)


def tags(bench: Bench) -> Iterator[Row]:
    gold, _ = bench.gold("en/treebank/ewt.dev.conllu", "\n\n")

    def row(tool: str, hypothesis: Path, seconds: float) -> Row:
        scores = bench.score(hypothesis, gold)
        return [tool, *figures(scores["upos"], scores["xpos"], scores["lemma"], scores["typo_lemma"], seconds)]

    yield ["Tool", "UPOS", "XPOS", "Lemma", "Lemma of misspelt words", "CPU seconds"]
    for quality in QUALITIES:
        yield row(f"emend, `{quality}`", *bench.annotate(gold, "en", quality))
    command = [sys.executable, "-m", "side_by_side.spacy_tags", str(gold)]
    tagged, seconds = timed(lambda: subprocess.check_output(command, encoding="utf-8"))
    yield row("spaCy, `en_core_web_sm`", bench.write("spacy.conllu", [tagged], ""), seconds)


TABLES = {
    "english": partial(
        corrections, name="en/learner/wi.dev.m2", qualities=QUALITIES, tools=("LanguageTool", "Aspell", "Hunspell")
    ),
    "german": partial(corrections, name="de/learner/falko-merlin.dev.m2", qualities=QUALITIES, tools=("LanguageTool",)),
    "spanish": partial(corrections, name="es/learner/cowsl2h.dev.m2", qualities=QUALITIES, tools=("LanguageTool",)),
    "misspellings": partial(misspellings),
    "tags": partial(tags),
}
