import pytest

from side_by_side.checkers import ispell_suggestions, split_matches
from side_by_side.prose import Prose, Suggestion


def test_prose_has_the_usual_spacing():
    sentence = 'I do n\'t say " no " ( yet ) , ¿ sí ?'
    assert Prose(sentence.split()).text == 'I don\'t say "no" (yet), ¿sí?'


@pytest.mark.parametrize(
    ("tokens", "suggestions", "want"),
    [
        ("Mr. X dont go .", [(6, 10, "doesn\u2019t")], "Mr. X does n't go ."),
        ("However we go .", [(0, 7, "However,")], "However , we go ."),
        ("with out it .", [(0, 8, "without"), (5, 8, "in")], "without it ."),
        ("a the cat", [(1, 5, "")], "a cat"),
        ("a the cat", [(2, 6, "")], "a cat"),
        ("e.g. , this", [], "e.g. , this"),
    ],
)
def test_suggestions_become_tokens(tokens, suggestions, want):
    assert Prose(tokens.split()).corrected([Suggestion(*s) for s in suggestions]) == want.split()


def test_a_spellers_answers_find_their_words():
    output = "@(#) version\n& th 2 5: the, to\n\n# zzq 1\n& th 1 5: the\n\n\n"
    assert ispell_suggestions(["with th\nzzq th", "fine"], output) == [[(5, 7, "the"), (12, 14, "the")], []]


def test_matches_count_utf16_units():
    assert split_matches(["😀 teh", "an b"], [Suggestion(3, 6, "the"), Suggestion(8, 10, "a")]) == [
        [(2, 5, "the")],
        [(0, 2, "a")],
    ]
