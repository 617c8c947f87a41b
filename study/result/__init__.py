"""The result of an audit, as it is stored, printed and sent."""

from intake.quality import DataQuality, QualityFinding
from languages.notes import Note
from study.result.audit import AuditResult
from study.result.scenarios import ScenarioResult

__all__ = ["AuditResult", "DataQuality", "Note", "QualityFinding", "ScenarioResult"]
