"""Names in a CSV that a spreadsheet would run as formulas. An apostrophe before one keeps it text."""

import re

# Where the semicolon is the list separator, a spreadsheet starts a new cell after it.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[-=+@])')
_MARKED = re.compile(r"""(^|[; ])'(?=[\s"]*[-=+@])""")


def as_text(name: str) -> str:
    """
    >>> print(as_text("=1+1"), as_text("a;@b"), as_text("P-1"))
    '=1+1 a;'@b P-1
    """
    return _FORMULA.sub(r"\1'", name)


def as_named(header: str) -> str:
    """
    >>> print(as_named("'=1+1"), as_named("'a'"))
    =1+1 'a'
    """
    return _MARKED.sub(r"\1", header)
