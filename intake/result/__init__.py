"""The result of an audit, as it is stored, printed and sent."""

from intake.result.audit import AuditResult
from intake.result.base import Note
from intake.result.inputs import DataQuality, QualityFinding
from intake.result.scenarios import ScenarioResult

__all__ = ["AuditResult", "DataQuality", "Note", "QualityFinding", "ScenarioResult"]
