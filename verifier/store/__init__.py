"""What `--out` writes, and reading it back. docs/formats.md describes each file."""
