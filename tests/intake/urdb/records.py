"""A made-up URDB record, and a bill worked hour by hour straight from a record."""

import json
from collections import defaultdict
from datetime import datetime, timedelta

FLAT = [[0] * 24] * 12
SUMMER_DAY = [0] * 8 + [1] * 4 + [2] * 6 + [1] * 5 + [0]
WEEKDAYS = [SUMMER_DAY if 5 <= month <= 8 else [0] * 24 for month in range(12)]


def record(**changes):
    return {
        "label": "example",
        "utility": "Example Power",
        "name": "Pumping",
        "energyratestructure": [[{"rate": 0.07, "adj": 0.01}], [{"rate": 0.11}], [{"rate": 0.2}]],
        "energyweekdayschedule": WEEKDAYS,
        "energyweekendschedule": FLAT,
        "demandratestructure": [[{"rate": 0}], [{"rate": 5}], [{"rate": 18, "adj": 0.5}]],
        "demandweekdayschedule": WEEKDAYS,
        "demandweekendschedule": FLAT,
        "flatdemandstructure": [[{"rate": 6}], [{"rate": 9}]],
        "flatdemandmonths": [0] * 5 + [1] * 4 + [0] * 3,
        "fixedchargefirstmeter": 120,
        "fixedchargeunits": "$/month",
    } | changes


def as_file(*records):
    return json.dumps({"items": list(records)}).encode()


def bill_by_hand(rate, powers, start=datetime(2023, 1, 1)):
    """Energy, demand and fixed charges of whole months of hourly powers."""

    def price(structure, period):
        return rate[structure][period][0].get("rate", 0) + rate[structure][period][0].get("adj", 0)

    energy, by_period, by_month = 0, defaultdict(float), defaultdict(float)
    for hour, power in enumerate(powers):
        now = start + timedelta(hours=hour)
        day, month = "weekday" if now.weekday() < 5 else "weekend", 12 * now.year + now.month - 1
        energy += power * price("energyratestructure", rate[f"energy{day}schedule"][month % 12][now.hour])
        period = rate[f"demand{day}schedule"][month % 12][now.hour]
        by_period[month, period] = max(by_period[month, period], power)
        by_month[month] = max(by_month[month], power)
    demand = sum(peak * price("demandratestructure", period) for (_, period), peak in by_period.items())
    for month, peak in by_month.items() if "flatdemandstructure" in rate else ():
        earlier = [by_month.get(month - back, 0) for back in range(1, rate.get("lookbackrange", 0) + 1)]
        billed = max(peak, rate.get("lookbackpercent", 0) * max(earlier, default=0))
        demand += billed * price("flatdemandstructure", rate["flatdemandmonths"][month % 12])
    return energy, demand, len(by_month) * (rate.get("fixedchargefirstmeter") or rate["fixedmonthlycharge"])
