"""Proofs for all lengths.

A proof rests on `terms`, `theory`, `names`, `smtlib` and `replay`, and on z3. The other modules
look for proofs, store them and describe them: a fault there can lose a proof but not make one.
"""
