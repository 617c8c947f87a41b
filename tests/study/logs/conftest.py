import pytest

from tests.made_up_logs import MadeUpLog


@pytest.fixture
def log():
    """Three units on drives, worn to 0.95, 0.88 and 0.80. Tests may spoil its columns."""
    return MadeUpLog()
