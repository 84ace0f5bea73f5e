"""LRAT proofs that a claim has no counterexample of some length. See docs/certificates.md."""
