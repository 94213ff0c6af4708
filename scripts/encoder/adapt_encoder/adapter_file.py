"""The adapter file: all that was learned, and a description that pins the pretrained files. It holds none of their weights."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import safetensors.torch
from torch import Tensor

from .batches import Subwords
from .model import Model
from .schedule import Schedule

PRETRAINED_FILES = ["tokenizer.json", "model.safetensors"]
# A model component is a header, named arrays and last their index, whose offset stands here.
COMPONENT_MAGIC, COMPONENT_INDEX_OFFSET = b"emendbin", slice(24, 32)


def _pin(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        return {"name": path.name, "size": path.stat().st_size, "sha256": hashlib.file_digest(file, "sha256").hexdigest()}


def write_adapter(path: Path, model: Model, schedule: Schedule, subwords: Subwords, pretrained: Path) -> None:
    files = [_pin(pretrained / name) for name in PRETRAINED_FILES]
    description = asdict(model.inventory) | {
        "pretrained": {"name": schedule.encoder, "revision": schedule.revision, "files": files},
        "config": model.encoder.shape,
        "start": subwords.start,
        "separator": subwords.separator,
        "unknown": subwords.unknown,
        "syntax_layer": schedule.syntax_layer,
        "head_width": schedule.head_width,
        "window_subwords": schedule.window_subwords,
        "corrected": schedule.corrected,
        "treebanks": schedule.treebanks,
    }
    # Matrices end up in 8 bits, so 16 lose nothing.
    arrays = {name: (value.half() if value.dim() == 2 else value).cpu().contiguous() for name, value in model.learned().items()}
    partial = path.with_suffix(".partial")
    partial.write_bytes(safetensors.torch.save(arrays, {"emend": json.dumps(description)}))
    partial.replace(path)


def read_adapter(path: Path) -> tuple[dict[str, Tensor], dict[str, Any]]:
    """Read an adapter file, or a model's adapter.bin, which wraps one."""
    try:
        data = path.read_bytes()
        if data.startswith(COMPONENT_MAGIC):
            start, size = json.loads(data[int.from_bytes(data[COMPONENT_INDEX_OFFSET], "little") :])["safetensors"]
            data = data[start : start + size]
        header = json.loads(data[8 : 8 + int.from_bytes(data[:8], "little")])
        return safetensors.torch.load(data), json.loads(header["__metadata__"]["emend"])
    except (OSError, ValueError, KeyError, safetensors.SafetensorError) as error:
        raise SystemExit(f"{path} is not an adapter; name an adapter.safetensors or a model's adapter.bin: {error}") from error
