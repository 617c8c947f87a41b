"""Where an audit's scenarios and retrofit prices name a pump: by id when stored, and by name in a document."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from typing import Any

from modeling.messages import join_path, within


def pump_references(blocks: Mapping[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each entry that has a `pump`, with that field's path."""
    for position, scenario in enumerate(blocks.get("scenarios", [])):
        for name, change in scenario.get("changes", {}).items():
            if change.get("pump"):
                yield join_path("scenarios", position, "changes", name, "pump"), change
        for place, unit in enumerate(scenario.get("added_units", [])):
            yield join_path("scenarios", position, "added_units", place, "pump"), unit
    for position, candidate in enumerate((blocks.get("retrofit") or {}).get("pumps", [])):
        yield join_path("retrofit.pumps", position, "pump"), candidate


def with_pumps_renamed(blocks: Mapping[str, Any], rename: Callable[[Any], str]) -> dict[str, Any]:
    renamed = deepcopy(dict(blocks))
    for path, entry in pump_references(renamed):
        with within(path):
            entry["pump"] = rename(entry["pump"])
    return renamed
