"""Energy audits of pump stations. Start with `pumpaudit.run("audit.yaml")`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from intake.document import AuditDocument, load_document
    from modeling.messages import InputError
    from modeling.version import __version__
    from pumpaudit.scripting.audit import load, run
    from pumpaudit.scripting.duty import Duty
    from pumpaudit.scripting.pump import Pump
    from pumpaudit.scripting.result import Result
    from pumpaudit.scripting.survey import assess

__all__ = [
    "AuditDocument",
    "Duty",
    "InputError",
    "Pump",
    "Result",
    "__version__",
    "assess",
    "load",
    "load_document",
    "run",
]

# Every command imports this package, so NumPy and the engine are loaded only when a name is used.
_HOMES = {
    "AuditDocument": "intake.document",
    "Duty": "pumpaudit.scripting.duty",
    "InputError": "modeling.messages",
    "Pump": "pumpaudit.scripting.pump",
    "Result": "pumpaudit.scripting.result",
    "__version__": "modeling.version",
    "assess": "pumpaudit.scripting.survey",
    "load": "pumpaudit.scripting.audit",
    "load_document": "intake.document",
    "run": "pumpaudit.scripting.audit",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})
