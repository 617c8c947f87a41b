from stations.models.upload import Upload

__all__ = ["Upload"]
