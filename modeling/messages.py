"""Text for users, kept as a template and its values so that it can be shown later in any language and units."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Self


def gettext_noop(text: str) -> str:
    """Mark a label for translation; `languages.locale.Locale.gettext` translates it where it is shown."""
    return text


# The unit of a value, by the first of these endings that fits its name.
SI_SYMBOLS = {
    "m3h": gettext_noop("m³/h"),
    "kwh_m3": gettext_noop("kWh/m³"),
    "kg_m3": gettext_noop("kg/m³"),
    "m3": gettext_noop("m³"),
    "m": gettext_noop("m"),
    "mm": gettext_noop("mm"),
    "kw": gettext_noop("kW"),
    "kwh": gettext_noop("kWh"),
    "kpa": gettext_noop("kPa"),
    "pct": "%",
    "hours": gettext_noop("h"),
    "rpm": gettext_noop("rpm"),
    "hz": gettext_noop("Hz"),
    "nm": gettext_noop("N·m"),
    "cst": gettext_noop("cSt"),
    "kg": gettext_noop("kg"),
    "c": "°C",
    "m2": gettext_noop("m²"),
    "mm2": gettext_noop("mm²"),
    "voltage_v": gettext_noop("V"),
    "current_a": gettext_noop("A"),
    "seconds": gettext_noop("s"),
}


@dataclass(frozen=True)
class Message:
    """An English template with `{name}` places, and their values.

    A value is text, a number, another message, or a list of those. A number whose name ends in a unit
    (`flow_m3h`, `head_m`, `power_kw`, `share_pct`) is shown with that unit, so the template leaves it out.
    """

    template: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.template.format_map({name: _plain(name, value) for name, value in self.values.items()})


def _plain(name: str, value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(_plain(name, each) for each in value)
    text = f"{value:g}" if isinstance(value, float) else str(value)
    symbol = next((symbol for ending, symbol in SI_SYMBOLS.items() if f"_{name}".endswith(f"_{ending}")), "")
    return f"{text} {symbol}" if symbol and isinstance(value, Real) else text


def message(template: str, /, **values: Any) -> Message:
    """Build a message. The template must be a literal, so that it is found for translation."""
    return Message(template, values)


@dataclass(frozen=True)
class Notice:
    """A warning or an assumption. `decisive` ones can change what the client should buy."""

    code: str
    message: Message
    decisive: bool = False


@dataclass(frozen=True)
class Problem:
    """One fault of the input. `field` is a path such as `pumps.large.curve.head_m[2]`.

    Where the input is ambiguous, `choices` holds the values of that field which would settle it.
    """

    field: str
    message: Message
    code: str = "invalid"
    choices: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else str(self.message)


class InputError(ValueError):
    """Input that the user has to correct, as opposed to a fault of the product."""

    def __init__(self, field: str, text: Message, code: str = "invalid", choices: Sequence[str] = ()) -> None:
        super().__init__(field, text, code, choices)
        self.problems: tuple[Problem, ...] = (Problem(field, text, code, tuple(choices)),)

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> Self:
        """One error that reports all these problems, of which there must be at least one."""
        error = cls(problems[0].field, problems[0].message)
        error.problems = tuple(problems)
        return error

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def join_path(*parts: str | int) -> str:
    """The path of a field in the audit file, from its keys and list positions.

    >>> join_path("station", "units", 0, "pump")
    'station.units[0].pump'
    """
    texts = (f"[{part}]" if isinstance(part, int) else part for part in parts)
    return "".join(text if text.startswith("[") else f".{text}" for text in texts if text).removeprefix(".")


@contextmanager
def within(*path: str | int) -> Iterator[None]:
    """Put `path` in front of the field of every input error raised inside."""
    try:
        yield
    except InputError as error:
        error.problems = tuple(replace(each, field=join_path(*path, each.field)) for each in error.problems)
        raise
