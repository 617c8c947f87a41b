"""One audit, from its document to its result. `study.audit.compute_audit` is the way in."""
