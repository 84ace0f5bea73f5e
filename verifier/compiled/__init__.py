"""Compiled engines: counting by merging machine states, and running on every permutation."""
