"""Tags and lemmatises the words of a CoNLL-U file with spaCy's small English model: spacy_tags.py GOLD > HYPOTHESIS"""

import sys
from pathlib import Path

import spacy
from spacy.tokens import Doc

nlp = spacy.load("en_core_web_sm", exclude=["ner"])
blocks = Path(sys.argv[1]).read_text(encoding="utf-8").strip().split("\n\n")
rows = [[line.split("\t") for line in block.split("\n")] for block in blocks]
for doc in nlp.pipe(Doc(nlp.vocab, [row[1] for row in block if row[0].isdigit()]) for block in rows):
    for word in doc:
        print(word.i + 1, word.text, word.lemma_, word.pos_, word.tag_, *"_____", sep="\t")
    print()
