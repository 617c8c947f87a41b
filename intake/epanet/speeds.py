"""The speeds at which a file runs its pumps, from [PUMPS], [STATUS], patterns, controls and rules."""

from collections import defaultdict
from collections.abc import Collection

from intake.epanet.sections import InputFile, Line
from modeling.messages import message


def keyword_values(pump: Line) -> dict[str, int]:
    """Where the value of each keyword stands in a pump's line. EPANET ignores a keyword with no value."""
    if pump.is_number(3):
        return {"POWE": 3} if len(pump.tokens) == 4 else {}
    return {pump.tokens[at][:4].upper(): at + 1 for at in range(3, len(pump.tokens) - 1, 2)}


def statuses(source: InputFile, links: Collection[str]) -> dict[str, Line]:
    """The last line of [STATUS] for each link. A line may name a range of ids."""
    found = {}
    for line in source.sections["STATUS"]:
        if len(line.tokens) == 2:
            found[line.tokens[0]] = line
        elif len(line.tokens) > 2:
            source.spend(len(links))
            found |= {name: line for name in links if _in_range(name, *line.tokens[:2])}
    return found


def _in_range(name: str, first: str, last: str) -> bool:
    if all(each.isdecimal() and len(each) < 19 and int(each) for each in (first, last)):
        return name.isdecimal() and len(name) < 19 and int(first) <= int(name) <= int(last)
    return first <= name <= last


def speed_set_by(line: Line, at: int) -> float:
    """OPEN puts a pump back to full speed."""
    if line.is_keyword(at, "OPEN") or line.is_keyword(at, "ACTI"):
        return 1.0
    speed = 0.0 if line.is_keyword(at, "CLOS") else line.number(at)
    if speed < 0:
        raise line.error(message("A pump's speed cannot be negative."))
    return speed


def running_speeds(source: InputFile) -> dict[str, set[float]]:
    """For each pump, every relative speed above zero that the file gives it."""
    pumps = {line.tokens[0]: line for line in source.sections["PUMPS"]}
    status, speeds = statuses(source, pumps), defaultdict(set)
    for line in source.sections["CONTROLS"]:
        if len(line.tokens) > 2 and line.tokens[1] in pumps:
            speeds[line.tokens[1]].add(speed_set_by(line, 2))
    acting = False
    for line in source.sections["RULES"]:
        acting = line.tokens[0].upper() in {"THEN", "ELSE"} or (acting and line.is_keyword(0, "AND"))
        if acting and len(line.tokens) > 5 and line.tokens[2] in pumps:
            speeds[line.tokens[2]].add(speed_set_by(line, 5))
    for name, line in pumps.items():
        values = keyword_values(line)
        own = speed_set_by(line, values["SPEE"]) if "SPEE" in values else 1.0
        if "PATT" in values:
            speeds[name].update(source.factors(line, values["PATT"]))
        else:
            speeds[name].add(speed_set_by(status[name], len(status[name].tokens) - 1) if name in status else own)
        speeds[name] = {speed for speed in speeds[name] if speed > 0} or {own or 1.0}
    return speeds
