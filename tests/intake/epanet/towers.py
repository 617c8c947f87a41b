"""An invented EPANET network: two pumps feed a town, with a tank at its far end."""

FLOATS = """
LINK P1 OPEN IF NODE T BELOW 4.5
LINK P1 CLOSED IF NODE T ABOVE 5.8
LINK P2 OPEN IF NODE T BELOW 3.5
LINK P2 CLOSED IF NODE T ABOVE 5.2
"""
_NETWORK = """
[JUNCTIONS]
S 0
A 0
B 20 {demand} D
C 25 15 D
[RESERVOIRS]
R 5
[TANKS]
{tank}
[PIPES]
SUCTION R S 20 400 120
MAIN A B 1500 350 120
RISER C T 200 300 120
{inlet}
[PUMPS]
P1 S A HEAD BIG
P2 S A {second}
[VALVES]
{valves}
[STATUS]
{status}
[CURVES]
BIG 0 72
BIG 60 56
BIG 100 30
SMALL 30 56
E 20 50
E 60 80
E 100 62
V 0 0
V 3 400
V 6 1300
[PATTERNS]
{pattern}
PRICE 0.5 1 1 1
ON 0 0 1 0
[CONTROLS]
{controls}
[RULES]
{rules}
[ENERGY]
Global Price 0.2
Global Pattern PRICE
Pump P1 Efficiency E
{energy}
[TIMES]
Pattern Timestep 6:00
Rule Timestep 0:01
{times}
[OPTIONS]
Units LPS
[END]
"""


def tower(**changes):
    usual = {"demand": 45, "tank": "T 50 4 1 6 16 0", "inlet": "IN B C 300 300 120", "second": "HEAD BIG"}
    usual |= {"pattern": "D 0.5 1.3 1.4 0.8", "controls": FLOATS}
    return _NETWORK.format(
        **dict.fromkeys(("valves", "status", "rules", "energy", "times"), "") | usual | changes
    ).encode()
