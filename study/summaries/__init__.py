"""The engine's outcomes into the records of a result."""
