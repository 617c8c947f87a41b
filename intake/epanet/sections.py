"""The lines of an EPANET input file. Keywords match by their start in any letter case; ids match exactly."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from intake.tables.limits import check_bytes, check_rows
from intake.tables.text import check_lines, open_text
from modeling.messages import InputError, Message, message

_SECTIONS = ("PUMPS", "CURVES", "PATTERNS", "ENERGY", "OPTIONS", "TIMES", "STATUS", "CONTROLS", "RULES")
_NETWORK_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "VALVES", "DEMANDS", "EMITTERS")
_MAX_LINK_STEPS = 2_000_000
_MAX_LINES_READ = 500_000
_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_HOURS_IN = {"SEC": 1 / 3600, "MIN": 1 / 60, "HOU": 1.0, "DAY": 24.0}


@dataclass(frozen=True)
class Line:
    position: int
    tokens: list[str]

    def is_keyword(self, at: int, keyword: str) -> bool:
        return at < len(self.tokens) and self.tokens[at].upper().startswith(keyword)

    def error(self, problem: Message) -> InputError:
        return InputError("file", message("Line {line}: {problem}", line=self.position, problem=problem))

    def token(self, at: int) -> str:
        if at >= len(self.tokens):
            raise self.error(message("A value is missing."))
        return self.tokens[at]

    def is_number(self, at: int) -> bool:
        return at < len(self.tokens) and bool(re.match(r"[-+]?\.?\d", self.tokens[at]))

    def number(self, at: int) -> float:
        return self._parsed(self.token(at))

    def _parsed(self, token: str) -> float:
        try:
            number = float(token)
        except ValueError:
            number = math.nan
        if not abs(number) < 1e12:
            raise self.error(message("“{text}” is not a number.", text=token[:50]))
        return number

    def closing_hours(self) -> float:
        """The time that ends the line, however many words stand before it."""
        last = len(self.tokens) - 1
        return self.hours(last - (last > 1 and not self.is_number(last) and self.is_number(last - 1)))

    def hours(self, at: int) -> float:
        """A time as decimal hours or h:mm:ss, with an optional unit or AM/PM after it."""
        value = sum(self._parsed(part) / 60**place for place, part in enumerate(self.token(at).split(":")[:3]))
        if self.is_keyword(at + 1, "AM") or self.is_keyword(at + 1, "PM"):
            return value % 12 + 12 * self.is_keyword(at + 1, "PM")
        return value * next((scale for unit, scale in _HOURS_IN.items() if self.is_keyword(at + 1, unit)), 1.0)


class InputFile:
    def __init__(self, content: bytes, sections: tuple[str, ...] = _SECTIONS) -> None:
        check_bytes(len(content))
        check_lines(content)
        self._content, self._work = content, 0
        self._factors: dict[str, list[float]] = {}
        self.sections: dict[str, list[Line]] = {name: [] for name in sections}
        current, count = None, 0
        for position, text in enumerate(open_text(content), start=1):
            text = text.partition(";")[0].strip()
            if text.upper().startswith("[END"):
                break
            if text.startswith("["):
                current = next((self.sections[name] for name in sections if text[1:5].upper() == name[:4]), None)
            elif text and current is not None:
                current.append(Line(position, [quoted or bare for quoted, bare in _TOKEN.findall(text)]))
                count += 1
                check_rows(count, _MAX_LINES_READ)

    def with_network(self) -> "InputFile":
        """Nodes and pipes are most of a file, and are read only when they are needed."""
        return InputFile(self._content, _SECTIONS + _NETWORK_SECTIONS)

    def spend(self, link_steps: int) -> None:
        self._work += link_steps
        if self._work > _MAX_LINK_STEPS:
            raise InputError("file", message("The network is too large to work through here."), "too_large")

    @cached_property
    def pattern_times(self) -> tuple[float, float, float]:
        """In hours: the patterns' step, how far into them the run starts, and the time of day then."""
        step, start, clock = (
            line.closing_hours() if (line := self.setting("TIMES", *keywords)) else 0.0
            for keywords in (("PATT", "TIME"), ("PATT", "STAR"), ("STAR",))
        )
        return step if step > 0 else 1.0, start, clock % 24

    def factors(self, user: Line, at: int) -> list[float]:
        """Of the pattern whose id is the token `at` of the line `user`."""
        if (name := user.token(at)) not in self._factors:
            lines = self.lines_named("PATTERNS", user, at)
            self._factors[name] = [line.number(each) for line in lines for each in range(1, len(line.tokens))] or [1.0]
        return self._factors[name]

    def defines(self, section: str, name: str) -> bool:
        return (section, name) in self._by_id

    def setting(self, section: str, *keywords: str) -> Line | None:
        """The last line that has a value after these keywords, since a later one overrides an earlier."""
        lines = (line for line in reversed(self.sections[section]) if len(line.tokens) > len(keywords))
        return next((line for line in lines if all(line.is_keyword(*each) for each in enumerate(keywords))), None)

    @cached_property
    def _by_id(self) -> dict[tuple[str, str], list[Line]]:
        lines = defaultdict(list)
        for section in ("CURVES", "PATTERNS"):
            for line in self.sections[section]:
                lines[section, line.tokens[0]].append(line)
        return dict(lines)

    def lines_named(self, section: str, user: Line, at: int) -> list[Line]:
        """The curve or pattern whose id is the token `at` of the line `user`."""
        if not self.defines(section, user.token(at)):
            raise user.error(message("“{name}” is not defined in [{section}].", name=user.token(at), section=section))
        return self._by_id[section, user.token(at)]
