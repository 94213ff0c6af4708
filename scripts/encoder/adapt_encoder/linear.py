"""A frozen linear layer with a low-rank adapter. On a processor its products run in 8 bits, which halves their cost."""

from typing import Any

import torch
from torch import Tensor, nn

# Seven-bit weights keep AVX2's sums of two byte products from saturating.
WEIGHT_LIMIT = 63
TINY = 1e-20


class IntegerProduct:
    """Multiplies rows by a fixed matrix. Each row gets its own range of 256 steps."""

    def __init__(self, weight: Tensor) -> None:
        self.scales = weight.abs().amax(1).clamp_min(TINY) / WEIGHT_LIMIT
        integers = (weight / self.scales[:, None]).round()
        self.sums = integers.sum(1) * self.scales
        self.packed = torch.ops.onednn.qlinear_prepack(integers.to(torch.int8), None)
        self.zeros = torch.zeros(len(weight), dtype=torch.int64)

    def plus(self, rows: Tensor, left: Tensor, right: Tensor) -> Tensor:
        """Return rows @ weight.T + left @ right."""
        low = rows.amin(1, keepdim=True)
        step = ((rows.amax(1, keepdim=True) - low) / 255).clamp_min_(TINY)
        # A cast through 16 bits is several times faster than a direct one.
        integers = (rows - (low - step / 2)).div_(step).to(torch.int16).to(torch.uint8)
        product: Tensor = torch.ops.onednn.qlinear_pointwise(
            integers, 1.0, 0, self.packed, self.scales, self.zeros, None, 1.0, 0, torch.float32, "none", [], ""
        )
        return product.mul_(step).addmm_(torch.cat([left, low], 1), torch.cat([right, self.sums[None]]))


class _AdaptedProduct(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, rows: Tensor, down: Tensor, up: Tensor, layer: "AdaptedLinear") -> Tensor:
        assert layer.integers
        inputs = (rows - layer.centre).div_(layer.spread)
        low_rank = inputs @ down.T
        ctx.save_for_backward(inputs, low_rank, down, up)
        ctx.layer = layer
        ones = torch.ones(len(rows), 1)
        return layer.integers[0].plus(inputs, torch.cat([low_rank, ones], 1), torch.cat([up.T, layer.bias[None]]))

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor, Tensor, None]:
        inputs, low_rank, down, up = ctx.saved_tensors
        (gradient,) = gradients
        through_up = gradient @ up
        of_rows = None
        if ctx.needs_input_grad[0]:
            of_rows = ctx.layer.integers[1].plus(gradient, through_up, down / ctx.layer.spread)
        return of_rows, through_up.T @ inputs, (low_rank.T @ gradient).T, None


class AdaptedLinear(nn.Module):
    """Computes W x + b + gain * up @ down @ ((x - centre) / spread).

    A few inputs of a pretrained encoder are far larger than the rest, and would use up the 8 bits.
    `centre` and `spread` even them out, and the weights take up the difference.
    """

    centre: Tensor
    spread: Tensor
    gain: Tensor
    weight: Tensor
    bias: Tensor

    def __init__(self, weight: Tensor, bias: Tensor, rank: int) -> None:
        super().__init__()
        outputs, inputs = weight.shape
        self.register_buffer("weight", weight.detach().clone(), persistent=False)
        self.register_buffer("bias", bias.detach().clone(), persistent=False)
        self.register_buffer("centre", torch.zeros(inputs))
        self.register_buffer("spread", torch.ones(inputs))
        self.register_buffer("gain", torch.ones(()))
        self.down = nn.Parameter(torch.randn(rank, inputs) / inputs**0.5, requires_grad=rank > 0)
        self.up = nn.Parameter(torch.zeros(outputs, rank), requires_grad=rank > 0)
        self.integers: tuple[IntegerProduct, IntegerProduct] | None = None
        self.calibrating = False

    def calibrate(self, rows: Tensor) -> None:
        self.centre.copy_(rows.mean(0))
        centred = rows - self.centre
        reach = centred.pow(4).mean(0).pow(0.25).clamp_min(1e-3)
        spread = (reach / self.weight.std(0).clamp_min(1e-4)).sqrt()
        self.spread.copy_(spread * (centred / spread).std())
        self.gain.copy_((centred @ self.weight.T).std(0).median())

    def use_integers(self) -> None:
        self.bias = self.bias + self.weight @ self.centre
        self.integers = IntegerProduct(self.weight * self.spread), IntegerProduct(self.weight.T.contiguous())
        self.weight = torch.empty(0)

    def forward(self, rows: Tensor) -> Tensor:
        if self.calibrating:
            self.calibrate(rows)
        if self.integers:
            result: Tensor = _AdaptedProduct.apply(rows, self.down, self.up * self.gain, self)
            return result
        low_rank = ((rows - self.centre) / self.spread) @ self.down.T
        return nn.functional.linear(rows, self.weight, self.bias) + low_rank @ (self.up * self.gain).T
