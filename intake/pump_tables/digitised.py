"""Which pump each line of a chart digitiser's export belongs to."""

import re
from collections import defaultdict
from collections.abc import Mapping

from intake.pump_tables.headers import label_key, label_of, size_in
from intake.pump_tables.options import role_of
from modeling.messages import InputError, message

_BEFORE_QUANTITY = re.compile(r"(?i)(.*?)[\W_]*(head|npsh|power|eff|напор|мощн|кпд)")


def pumps_of_lines(lines: Mapping[int, str]) -> dict[int, str]:
    """What stands before the quantity names the pump. What follows counts where sizes differ or a quantity repeats."""
    by_prefix: dict[str, dict[int, str]] = defaultdict(dict)
    for at, name in lines.items():
        found = _BEFORE_QUANTITY.match(name)
        prefix = found[1] if found and label_of(found[1]) else ""
        by_prefix[prefix][at] = name.removeprefix(prefix)
    pumps = {}
    for prefix, rests in by_prefix.items():
        sizes = {label_key(rest): label_of(rest) for rest in rests.values() if size_in(rest)}
        are_several = len(sizes) > 1 or len({role_of(lines[at]) for at in rests}) < len(rests)
        for at, rest in rests.items():
            label = sizes.get(label_key(rest), label_of(rest)) if are_several else "".join(sizes.values())
            pumps[at] = f"{prefix} {label}".strip()
    seen: dict[tuple[str, str | None], int] = {}
    for at, pump in pumps.items():
        if (first := seen.setdefault((pump, role_of(lines[at])), at)) != at:
            names = [lines[first], lines[at]]
            raise InputError("file", message("Several columns could be meant: {names}. Keep one of them.", names=names))
    return pumps
