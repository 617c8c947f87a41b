"""The Python API, for scripts and notebooks. Its public names are those of `pumpaudit`."""
