"""A stored survey, and a photo for it."""

import io

from PIL import Image

# The check of the gauges from MEASUR: 2,000 gpm, 5 and 124 psi in pipes of 12 and 10 in, make 276.81 ft.
US_UNIT = {
    "name": "P1",
    "read_in": {"rated_flow": "gpm", "rated_head": "ft", "flow": "gpm", "pressure": "psi", "bore": "in"},
    "rated_flow": 2000,
    "rated_head": 280,
    "rated_speed_rpm": 1780,
    "motor_power": 150,
    "motor_efficiency_pct": 95,
    "running_hours": 4000,
    "inlet_diameter": 12,
    "outlet_diameter": 10,
    "inlet_loss_k": 0.5,
    "outlet_loss_k": 1,
    "readings": [{"inlet_pressure": 5, "outlet_pressure": 124, "flow": 2000, "electrical_power_kw": 135}],
}


def photo(size=(60, 40), kind="JPEG", colour="teal", **options):
    output = io.BytesIO()
    Image.new("RGB", size, colour).save(output, kind, **options)
    return output.getvalue()
