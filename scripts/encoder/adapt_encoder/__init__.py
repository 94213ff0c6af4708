"""Trains low-rank adapters and heads for a pretrained encoder. It knows no language."""
