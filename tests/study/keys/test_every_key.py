from importlib import import_module
from pathlib import Path
from typing import get_args

from pydantic import BaseModel

from intake.document import AuditDocument


def keys_of(annotation, path=()):
    """The dotted paths that end in a value, through lists, mappings and unions."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {
            key
            for name, field in annotation.model_fields.items()
            for here in [(*path, field.alias or name)]
            for key in keys_of(field.annotation, here) or {".".join(here)}
        }
    return {key for argument in get_args(annotation) for key in keys_of(argument, path)}


def test_every_key_of_the_document_is_declared_by_a_test():
    files = Path(__file__).parent.glob("test_*.py")
    modules = [import_module(f"tests.study.keys.{file.stem}") for file in files]
    tests = [test for module in modules for name, test in vars(module).items() if name.startswith("test_")]
    declared = {key for test in tests for key in getattr(test, "covered_keys", ())}
    keys = keys_of(AuditDocument)
    assert not keys - declared, f"No test covers {sorted(keys - declared)}: see tests/study/keys/covering.py."
    assert not declared - keys, f"The document has no {sorted(declared - keys)}."
