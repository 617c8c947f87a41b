import ast
from pathlib import Path

import modeling

ENGINE = Path(modeling.__file__).parent


def public(body):
    return [node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.name.startswith("_")]


def inherited_names(kind, classes):
    """The public members of a class's bases within the engine. An override needs no docstring of its own."""
    bases = [classes[name] for name in map(ast.unparse, kind.bases) if name in classes]
    return {
        name for base in bases for name in {node.name for node in public(base.body)} | inherited_names(base, classes)
    }


def undocumented(sources):
    tops = [(path, node) for path, text in sources.items() for node in public(ast.parse(text).body)]
    classes = {node.name: node for _, node in tops if isinstance(node, ast.ClassDef)}
    for path, top in tops:
        if not ast.get_docstring(top):
            yield f"{path}: {top.name}"
        if isinstance(top, ast.ClassDef):
            beside = {node.name: node for at, node in tops if at == path and isinstance(node, ast.ClassDef)}
            overrides = inherited_names(top, classes | beside)
            for member in public(top.body):
                if member.name not in overrides and not ast.get_docstring(member):
                    yield f"{path}: {top.name}.{member.name}"


def test_every_public_name_of_the_engine_has_a_docstring():
    sources = {path.relative_to(ENGINE): path.read_text(encoding="utf-8") for path in ENGINE.rglob("*.py")}
    assert sources
    assert list(undocumented(sources)) == []


def test_the_check_passes_over_only_private_names_and_overrides():
    source = """
def bare(): ...
def _private(): ...
class Base:
    "Described."
    def head(self): "Described."
class Child(Base):
    def head(self): ...
    def flow(self): ...
"""
    assert list(undocumented({"a.py": source})) == ["a.py: bare", "a.py: Child", "a.py: Child.flow"]
