"""Pump T under a valve, and a drive for it, priced against the closed form of its saving."""

from tests.documents import audit, shaft_t, slowed_t, station_t

ANNUITY = (1 - 1.08**-15) / 0.08
YEAR = 8760


def saving_kwh(flow, head):
    return YEAR * (shaft_t(flow) - slowed_t(flow, head))


def drive_audit(flow=80, head=20, payback=3.0, **blocks):
    drive = {"name": "drive", "control": "speed", "drives": ["A"], "investment": payback * 0.1 * saving_kwh(flow, head)}
    return station_t([flow], [{"control": "throttle"}, drive], [YEAR], static_head=head, **blocks)


def static_alone(**options):
    data = drive_audit(**options)
    del data["station"]["system"]["point"]
    return data


def asked(data):
    return [each.input for each in audit(data).recommendation.questions]


def bars(measure):
    return {each.input: (each.low_kwh, each.high_kwh) for each in measure.sensitivity}


def decisive(result):
    notes = [*result.warnings, *(note for each in result.scenarios for note in each.warnings)]
    return {note.code for note in notes if note.decisive}
