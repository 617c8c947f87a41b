"""Print the public names of a checkout and their arguments, for `tests/stored/names-VERSION.txt`.

python scripts/released_names.py CHECKOUT PACKAGE ...
"""

import ast
import dataclasses
import importlib
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_MARKS = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def arguments(thing: Any) -> list[str] | None:
    """As `name`, `name=` with a default, and `.name` by keyword only. None for what is not a function or class."""
    if not (inspect.isfunction(inspect.unwrap(thing)) or inspect.ismethod(thing) or inspect.isclass(thing)):
        return None
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    return [
        _MARKS.get(each.kind, "." * (each.kind is each.KEYWORD_ONLY))
        + each.name
        + "=" * (each.default is not each.empty)
        for each in parameters
    ]


def members(thing: type) -> list[str]:
    fields = [each.name for each in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    return [name for name in vars(thing) if not name.startswith("_") and name not in [*fields, "model_config"]]


def _defined(path: Path) -> Iterator[str]:
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.If):
            names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            yield from (each.id for each in names if isinstance(each.ctx, ast.Store))


def _line(name: str, thing: Any) -> str:
    found = arguments(thing)
    return name if found is None else f"{name}({' '.join(found)})"


def lines(root: Path, package: str) -> Iterator[str]:
    """A module, then its names indented, and a class's members as `Class.member`."""
    for path in sorted((root / package).rglob("*.py")):
        module = importlib.import_module(
            ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        )
        yield module.__name__
        own = [name for name in _defined(path) if hasattr(module, name)]
        for name in dict.fromkeys([*own, *getattr(module, "__all__", [])]):
            if not name.startswith("_") or name == "__version__":
                thing = getattr(module, name)
                yield f" {_line(name, thing)}"
                for member in members(thing) if inspect.isclass(thing) and name in own else []:
                    yield f" {_line(f'{name}.{member}', getattr(thing, member))}"


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.path.insert(0, sys.argv[1])
    for each in sys.argv[2:]:
        print("\n".join(lines(Path(sys.argv[1]), each)))
