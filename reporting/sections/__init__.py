"""The report's content. Each module yields the blocks of a section, and nothing where it has no data."""
