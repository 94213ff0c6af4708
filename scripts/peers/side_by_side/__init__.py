"""Measures emend and its peers on the same text. scripts/peers/run starts it."""
