from audits.models.worker import Worker

__all__ = ["Worker"]
