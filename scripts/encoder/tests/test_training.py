import json
import random

import pytest
import torch
from transformers import AutoModelForMaskedLM

from adapt_encoder.__main__ import main
from adapt_encoder.adapter_file import read_adapter
from adapt_encoder.batches import IGNORED, UNCLEAR_STEP, Batcher, Subwords, Window
from adapt_encoder.dropout import Dropout
from adapt_encoder.encoder import Encoder
from adapt_encoder.linear import AdaptedLinear
from adapt_encoder.reference import load, reference
from adapt_encoder.schedule import Schedule, Stage, read_schedule
from adapt_encoder.trainset import Inventory, read_trainsets, word_cutter

from . import tiny


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tiny")
    return folder, tiny.write_inputs(folder)


def test_packed_windows_read_as_hugging_face_reads_each(inputs):
    pretrained = AutoModelForMaskedLM.from_pretrained(inputs[0] / "encoder", dtype=torch.float32)
    windows = [[0, 40, 300, 7, 2], [0, 99, 2]]
    want = torch.cat([pretrained.base_model(torch.tensor([ids])).last_hidden_state[0] for ids in windows])
    got = Encoder(pretrained, rank=2, frozen_layers=1)(torch.tensor(windows[0] + windows[1]), [5, 3], 3)[-1]
    assert torch.allclose(got, want, atol=1e-4)


def test_eight_bit_products_keep_the_outputs_and_gradients():
    torch.manual_seed(0)
    rows = torch.randn(50, 64) * torch.tensor([30.0] + [1.0] * 63) + 2
    layer = AdaptedLinear(torch.randn(32, 64), torch.randn(32), rank=4)
    torch.nn.init.normal_(layer.up, std=0.2)
    layer.calibrate(rows)
    rows.requires_grad_()

    def results():
        outputs = layer(rows)
        return outputs, *torch.autograd.grad(outputs.square().sum(), [rows, layer.down, layer.up])

    exact = results()
    layer.use_integers()
    for got, want in zip(results(), exact, strict=True):
        assert (got - want).norm() < 0.03 * want.norm()


def batcher():
    schedule = Schedule("", "", ["essays"], ["trees"], [], window_subwords=8, batch_subwords=8)
    inventory = Inventory(["keep", "replace"], ["R:X"], [" a", " b"], ["T"], ["dep", "root"])
    return Batcher(schedule, inventory, Subwords(word_cutter(lambda word: [*map(ord, word.strip())], 3), 0, 2, 4, 3))


def test_targets_of_corrected_text():
    places = [
        {"step": "replace", "replacement": " b", "wrong": True, "type": "R:X"},
        {"step": "unclear"},
        {"insertion": [" a", " b"]},
    ]
    batch = batcher().pack([Window("essays", [{"words": [" A", " xy"], "places": places}], 5)], None)
    assert (batch.ids, batch.lengths, batch.first, batch.last) == ([0, 65, 120, 121, 2], [5], [1, 2, 4], [1, 3, 4])
    assert (batch.step, batch.gap, batch.type) == ([1, UNCLEAR_STEP, IGNORED], [0, 0, 2], [0, IGNORED, IGNORED])
    assert (batch.written[0], batch.replacement, batch.insertion) == (0, [1, IGNORED, IGNORED], [IGNORED, IGNORED, 0])


def test_the_end_of_each_sentence_is_its_root():
    tree = {"words": [" a", " b"], "tags": ["T", "T"], "heads": [2, 0], "relations": ["dep", "root"]}
    batch = batcher().pack([Window("trees", [tree, tree], 7)], None)
    assert (batch.head, batch.end) == ([1, 2, IGNORED, 4, 5, IGNORED], [2, 2, 2, 5, 5, 5])


def test_a_stage_reads_each_corpus_as_often_as_it_says():
    documents = [{"corpus": corpus, "sentences": [{"words": [" a", " b"]}] * 5} for corpus in ("essays", "trees")]
    batches = batcher().plan(documents, Stage({"essays": 2, "trees": 1}, (1, 1)), random.Random(1))
    assert all(len({window.corpus for window in batch}) == 1 for batch in batches)
    read = [window.corpus for batch in batches for window in batch for _ in window.sentences]
    assert (read.count("essays"), read.count("trees")) == (10, 5)


def test_a_stage_can_leave_out_sentences_with_no_error():
    right, wrong = ({"words": [word], "places": [{"wrong": word == " b"}, {}]} for word in (" a", " b"))
    stage = Stage({"essays": 1}, (1, 1), error_free={"essays": 0})
    batches = batcher().plan([{"corpus": "essays", "sentences": [right, wrong, right, wrong]}], stage, random.Random(1))
    assert [sentence for batch in batches for window in batch for sentence in window.sentences] == [wrong, wrong]


def test_dropout_keeps_the_mean_and_needs_a_generator():
    rows = torch.ones(10_000)
    dropped = Dropout(0.2, torch.Generator().manual_seed(1))(rows)
    assert dropped.unique().tolist() == [0, 1.25]
    assert abs(dropped.mean() - 1) < 0.02
    assert Dropout(0.2, None)(rows) is rows


def test_long_and_empty_words_are_cut():
    cut = batcher().subwords.cut
    assert (bytes(cut("abcdefghijk")), cut("")) == (b"abcdefgk", [3])


def test_threads_and_interruptions_change_nothing(inputs, tmp_path):
    main([*inputs[1], str(tmp_path / "whole"), "--max-steps=6", "--threads=1"])
    for _ in range(2):
        main([*inputs[1], str(tmp_path / "halves"), "--max-steps=3", "--threads=2"])
    whole = tmp_path / "whole/adapter.safetensors"
    assert whole.read_bytes() == (tmp_path / "halves/adapter.safetensors").read_bytes()

    main([*inputs[1], str(tmp_path / "copy"), "--max-steps=0", "--start-from", str(whole)])
    want, got = read_adapter(whole)[0], read_adapter(tmp_path / "copy/adapter.safetensors")[0]
    assert all(torch.equal(got[name], want[name]) for name in want)


def test_a_stage_s_weights_can_be_averaged_into_the_result(inputs, tmp_path):
    def trained(name, *stages):
        schedule = tmp_path / f"{name}.toml"
        tables = "".join(f"[[stage]]\nshares = {{ essays = 0.1 }}\nrate = [1, 1]\n{stage}\n" for stage in stages)
        schedule.write_text(tiny.SCHEDULE.split("[[stage]]")[0] + tables)
        main([*inputs[1], str(tmp_path / name), "--schedule", str(schedule)])
        return read_adapter(tmp_path / name / "adapter.safetensors")[0]["edits.hidden.bias"]

    first, last, averaged = trained("first", ""), trained("last", "", ""), trained("averaged", "averaged = 0.25", "")
    assert not torch.allclose(first, last)
    assert torch.allclose(averaged, 0.25 * first + 0.75 * last, atol=1e-6)


def test_it_learns_and_stores_no_pretrained_weight(inputs, tmp_path):
    main([*inputs[1], str(tmp_path), "--max-steps=120"])
    arrays, description = read_adapter(tmp_path / "adapter.safetensors")
    sentence = [" He", " make", " a", " hared", " cake", "."]
    model, batches, _ = load(tmp_path / "adapter.safetensors", inputs[0] / "encoder")
    places = reference(model, batches, [sentence])["places"]
    assert [description["steps"][place["steps"][0]["index"]] for place in places[2:5]] == ["keep", "replace", "keep"]
    assert description["words"][places[3]["replacements"][0]["index"]] == " hard"
    assert [place["head"] for place in places[:3]] == [2, 0, 5]
    assert not [name for name in arrays if name.startswith("encoder.") and name.endswith((".weight", ".bias"))]
    assert "pretrained" not in json.dumps(list(arrays))


def test_a_misspelt_corpus_is_refused(tmp_path):
    (tmp_path / "s.toml").write_text(tiny.SCHEDULE.replace("essays = 3", "esays = 3"))
    with pytest.raises(SystemExit, match=r"stage 1: add 'esays'"):
        read_schedule(tmp_path / "s.toml")


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shared")
    return folder, tiny.write_shared_inputs(folder)


def test_languages_share_an_adapter_and_keep_their_own_words(shared, tmp_path):
    main([*shared[1], str(tmp_path), "--max-steps=150"])
    arrays, description = read_adapter(tmp_path / "adapter.safetensors")
    assert description["languages"] == {"zz": [0, 11], "xx": [11, 22]}
    assert not [name for name in arrays if name.startswith("syntax.")]
    model, batches, _ = load(tmp_path / "adapter.safetensors", shared[0] / "encoder")
    assert [len(batches.subwords.cut(word)) for word in (".", " .", " watches")] == [1, 2, 4]
    for language, spell in (("zz", tiny.backwards), ("xx", str)):
        sentence = [spell(word) for word in (" We", " make", " a", " hared", " cake", ".")]
        place = reference(model, batches, [sentence], language)["places"][3]
        assert tiny.WORDS[place["replacements"][0]["index"]] == " hard"
    scores = model.words.insertions(torch.zeros(2, 64), torch.tensor([0, 1])).softmax(1)
    assert scores[0, 11:].sum() == scores[1, :11].sum() == 0


def test_training_sets_that_do_not_fit_are_refused(shared, tmp_path):
    for second in (shared[0] / "xx", shared[0]):
        with pytest.raises(SystemExit, match="cannot share an adapter"):
            read_trainsets([shared[0] / "xx", second])
    with pytest.raises(SystemExit, match="names 'xx/essays', and the training sets have only zz/essays"):
        main([*shared[1][:-1], str(tmp_path)])
