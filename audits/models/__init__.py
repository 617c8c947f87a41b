from audits.models.audit import Audit, AuditPump
from audits.models.run import Run, Snapshot, Turn
from audits.models.worker import Worker

__all__ = ["Audit", "AuditPump", "Run", "Snapshot", "Turn", "Worker"]
