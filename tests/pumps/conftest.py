import pytest

from pumps.models import Pump
from tests.pump_blocks import LARGE


@pytest.fixture
def pump(workspace):
    return Pump.create_from_block(workspace, "Large", LARGE)
