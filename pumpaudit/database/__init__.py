"""The database's layout, and taking it from one release's to the next."""
