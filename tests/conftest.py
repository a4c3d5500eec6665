import pytest
from hypothesis import HealthCheck, settings

from gofpower.catalog.definition import STATS
from gofpower.catalog.law import LAWS

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def forget_registrations():
    """What one test registers does not reach the next."""
    yield
    for registry in (LAWS, STATS):
        for name in [name for name, entry in registry._entries.items() if not entry.builtin]:
            del registry._entries[name]
