"""The blocks of the document into the engine's inputs."""
