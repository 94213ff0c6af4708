"""Checks the lexical diversity of `emend measure` against the package lexicalrichness, on the same words.

    diversity.py RUN.jsonl MEASURES.csv [ESSAYS]

RUN.jsonl is from `emend export`. ESSAYS limits the check to the first so many.
"""

import csv
import json
import sys
import unicodedata
from itertools import islice

from lexicalrichness import LexicalRichness

PLAIN = str.maketrans("\u2019\u00b4`\u2018\u02bc“”„«»\u2010\u2011", "'" * 5 + '"' * 5 + "--")
TOLERANCE = 1e-5

compared, most = 0, int(sys.argv[3]) if len(sys.argv) > 3 else None
with open(sys.argv[1], encoding="utf-8") as lines, open(sys.argv[2], encoding="utf-8-sig", newline="") as table:
    for line, row in islice(zip(lines, csv.DictReader(table), strict=True), most):
        norms = [t["norm"] for t in json.loads(line)["tokens"] if t["upos"] != "PUNCT" and t["norm"]]
        words = [unicodedata.normalize("NFC", norm.translate(PLAIN)).lower() for norm in norms]
        if len(words) < 50:
            continue
        text = LexicalRichness(words, preprocessor=None, tokenizer=None)
        theirs = {"tokens": text.words, "types": text.terms, "mtld": text.mtld(), "mattr": text.mattr(50), "hdd": text.hdd()}
        for name, value in theirs.items():
            if abs(float(row[name]) - value) > TOLERANCE:
                sys.exit(f"{row['doc_id']}: {name} is {row[name]}, and lexicalrichness gives {value}")
        compared += 1
if compared == 0:
    sys.exit("no essay was long enough to compare")
print(f"lexicalrichness agrees on {compared} essays")
