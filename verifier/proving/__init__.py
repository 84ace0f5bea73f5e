"""Proofs for all lengths.

Trusted: `terms`, `theory`, `names`, `proof`, `smtlib` and `replay`. The rest only looks for proofs.
"""
