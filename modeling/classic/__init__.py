"""The classic estimates of a period's energy, each derived from the same audit as the detailed result."""

from modeling.classic.base import COEFFICIENT_LABELS, Estimate, Method
from modeling.classic.facts import Facts
from modeling.classic.friction import ABRAMOV, MOSHNIN
from modeling.classic.leznov import LEZNOV
from modeling.classic.regulation import BELARUS, CUBE_LAW, GRISHIN, USACHEV
from modeling.classic.yearly import ILYIN, PREGER

__all__ = ["COEFFICIENT_LABELS", "METHODS", "Estimate", "Facts", "Method"]

METHODS = {
    method.name: method for method in (USACHEV, LEZNOV, GRISHIN, BELARUS, PREGER, ILYIN, MOSHNIN, ABRAMOV, CUBE_LAW)
}
