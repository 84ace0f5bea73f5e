"""Check, certify and prove claims about stack sorting and permutation patterns."""
