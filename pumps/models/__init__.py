from pumps.models.pump import Pump

__all__ = ["Pump"]
