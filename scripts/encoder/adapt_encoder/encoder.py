"""A pretrained encoder of the RoBERTa family, with adapters, that reads packed windows."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from .dropout import NO_DROPOUT, Dropout
from .linear import AdaptedLinear


class Layer(nn.Module):
    def __init__(self, pretrained: Any, heads: int, rank: int) -> None:
        super().__init__()
        attention = pretrained.attention.self
        parts = (attention.query, attention.key, attention.value)
        self.project = AdaptedLinear(torch.cat([p.weight for p in parts]), torch.cat([p.bias for p in parts]), rank)
        self.mix, self.expand, self.contract = (
            AdaptedLinear(part.dense.weight, part.dense.bias, rank)
            for part in (pretrained.attention.output, pretrained.intermediate, pretrained.output)
        )
        self.pretrained = nn.ModuleList([pretrained.attention.output.LayerNorm, pretrained.output.LayerNorm])
        self.heads = heads

    def forward(self, rows: Tensor, lengths: list[int], drop: Dropout) -> Tensor:
        attended = []
        for window in self.project(rows).split(lengths):
            query, key, value = window.view(1, len(window), 3, self.heads, -1).permute(2, 0, 3, 1, 4).unbind()
            attended.append(functional.scaled_dot_product_attention(query, key, value)[0].transpose(0, 1).flatten(1))
        rows = self.pretrained[0](rows + drop(self.mix(torch.cat(attended))))
        result: Tensor = self.pretrained[1](rows + drop(self.contract(functional.gelu(self.expand(rows)))))
        return result


class Encoder(nn.Module):
    """Whatever lies under a module called `pretrained` is frozen, and never saved."""

    def __init__(self, masked_model: Any, rank: int, frozen_layers: int) -> None:
        super().__init__()
        masked_model.requires_grad_(False)
        base, config = masked_model.base_model, masked_model.config
        self.pretrained = base.embeddings
        self.first_position = config.pad_token_id + 1
        self.shape = {
            "layers": config.num_hidden_layers,
            "heads": config.num_attention_heads,
            "width": config.hidden_size,
            "inner": config.intermediate_size,
            "first_position": self.first_position,
            "epsilon": config.layer_norm_eps,
        }
        self.layers = nn.ModuleList(
            Layer(layer, config.num_attention_heads, 0 if number < frozen_layers else rank)
            for number, layer in enumerate(base.encoder.layer)
        )

    def forward(self, ids: Tensor, lengths: list[int], depth: int, drop: Dropout = NO_DROPOUT) -> list[Tensor]:
        """Return the embeddings, and the output of each layer up to depth."""
        positions = torch.cat([torch.arange(length, device=ids.device) for length in lengths]) + self.first_position
        tables = self.pretrained
        rows = tables.word_embeddings(ids) + tables.position_embeddings(positions) + tables.token_type_embeddings.weight[0]
        outputs = [tables.LayerNorm(rows)]
        for layer in self.layers[:depth]:
            outputs.append(layer(outputs[-1], lengths, drop))
        return outputs
