"""Re-checking a folder of results while trusting nothing in it. See docs/certificates.md."""

from verifier.auditing.findings import Audit, Finding
from verifier.auditing.run import audit

__all__ = ["Audit", "Finding", "audit"]
