"""Times our encoder's pass, and `emend annotate --quality best`, beside one pass of ONNX Runtime's 8-bit build, on one core."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy
import onnx
import onnxruntime
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from onnxruntime.transformers.optimizer import optimize_model
from transformers import AutoModel, AutoTokenizer

from .__main__ import fetch
from .reference import read_essays
from .schedule import read_schedule


class Vectors(torch.nn.Module):
    def __init__(self, pretrained: Path) -> None:
        super().__init__()
        self.model = AutoModel.from_pretrained(pretrained, add_pooling_layer=False, attn_implementation="eager")

    def forward(self, ids: torch.Tensor) -> Any:
        return self.model(ids).last_hidden_state


def eight_bit_session(pretrained: Path, work: Path) -> Any:
    """Follow ONNX Runtime's recipe for transformers: export, fuse, and quantise dynamically."""
    model, plain, quantised = Vectors(pretrained).eval(), str(work / "plain.onnx"), str(work / "quantised.onnx")
    axes = {"ids": {1: "length"}}
    torch.onnx.export(model, (torch.full((1, 9), 9),), plain, input_names=["ids"], dynamic_axes=axes, dynamo=False)
    shape = model.model.config
    optimize_model(plain, "bert", shape.num_attention_heads, shape.hidden_size, opt_level=0).save_model_to_file(plain)
    quantize_dynamic(plain, quantised, weight_type=QuantType.QInt8, extra_options={"DefaultTensorType": onnx.TensorProto.FLOAT})
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(quantised, options)


def time_process(command: list[str], work: Path) -> tuple[float, float]:
    """Return the whole process's CPU seconds and peak megabytes."""
    # GNU time starts it afresh: a direct child would be charged with this process's memory.
    subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "-o", str(work / "time"), *command], check=True, capture_output=True)
    user, system, kilobytes = map(float, (work / "time").read_text().split())
    return user + system, kilobytes / 1024


def time_emend(program: str, essays: list[str], work: Path) -> tuple[float, float]:
    (work / "essays.jsonl").write_text("".join(json.dumps({"text": essay}) + "\n" for essay in essays), encoding="utf-8")
    command = [program, "annotate", str(work / "essays.jsonl"), "-o", str(work / "out"), "--overwrite"]
    return time_process([*command, "--quality=best", "--workers=1"], work)


def time_pass(essays: list[str], work: Path) -> tuple[float, float]:
    (work / "essays.txt").write_text("".join(" ".join(essay.split()) + "\n" for essay in essays), encoding="utf-8")
    return time_process([str(work / "pass"), str(work / "essays.txt")], work)


def main() -> None:
    parser = argparse.ArgumentParser(prog="adapt_encoder.benchmark", description=__doc__)
    parser.add_argument("emend", help="the program")
    parser.add_argument("corpus", type=Path, help="a CSV file")
    parser.add_argument("column", help="its column of essays")
    parser.add_argument("--schedule", type=Path, default=Path("en.toml"))
    parser.add_argument("--every", type=int, default=80, help="read one essay in so many")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    schedule, essays = read_schedule(arguments.schedule), read_essays(arguments.corpus, arguments.column)[:: arguments.every]
    pretrained = fetch(schedule)
    tokeniser, size = AutoTokenizer.from_pretrained(pretrained), schedule.window_subwords - 2
    windows = [
        numpy.array([[tokeniser.cls_token_id, *ids[at : at + size], tokeniser.sep_token_id]])
        for ids in tokeniser([" ".join(essay.split()) for essay in essays], add_special_tokens=False)["input_ids"]
        for at in range(0, len(ids), size)
    ]
    with tempfile.TemporaryDirectory() as folder:
        session, peer, passes, ours = eight_bit_session(pretrained, Path(folder)), [], [], []
        subprocess.run(["go", "build", "-o", folder, "./pass"], check=True, cwd=Path(__file__).parent.parent)
        sentence = [time_emend(arguments.emend, ["He go to the libary every days."], Path(folder)) for _ in range(2)][-1]
        for _ in range(arguments.runs):  # in turns, so that a slow spell on the machine falls on both
            started = time.process_time()
            for window in windows:
                session.run(None, {"ids": window})
            peer.append(time.process_time() - started)
            passes.append(time_pass(essays, Path(folder)))
            ours.append(time_emend(arguments.emend, essays, Path(folder)))
    words, peer_seconds = sum(len(essay.split()) for essay in essays), statistics.median(peer)
    print(f"{len(essays)} essays, {words} words\n")
    print("| Run | CPU time, ONNX Runtime = 1 | Words per CPU second | CPU seconds | Peak memory, MB |\n|---|--:|--:|--:|--:|")
    print(f"| ONNX Runtime, the encoder's pass alone | 1.00 | {words / peer_seconds:.0f} | {peer_seconds:.1f} | |")
    for name, runs in ("emend, the encoder's pass alone", passes), ("emend, everything", ours):
        seconds, megabytes = map(statistics.median, zip(*runs, strict=True))
        print(f"| {name} | {seconds / peer_seconds:.2f} | {words / seconds:.0f} | {seconds:.1f} | {megabytes:.0f} |")
    print(f"| emend, one sentence | | | {sentence[0]:.2f} | {sentence[1]:.0f} |")


if __name__ == "__main__":
    main()
