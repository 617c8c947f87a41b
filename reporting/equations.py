"""Equations are written as plain text, with `_` before an index and `^` before an exponent."""

import re

_SCRIPT = re.compile(r"([_^])(\((?:[^()]|\([^()]*\))*\)|−?[^\W_]+(?:\.\d+)?)")


def equation_parts(equation: str) -> list[tuple[str, str]]:
    """Runs of text, each marked as "", "sub" or "super".

    >>> equation_parts("N_e = x^(γ+2)·F")
    [('', 'N'), ('sub', 'e'), ('', ' = x'), ('super', 'γ+2'), ('', '·F')]
    """
    parts, start = [], 0
    for match in _SCRIPT.finditer(equation):
        mark, script = match.groups()
        parts.append(("", equation[start : match.start()]))
        parts.append(("sub" if mark == "_" else "super", script[1:-1] if script.startswith("(") else script))
        start = match.end()
    return [part for part in [*parts, ("", equation[start:])] if part[1]]
