import gc
import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

gc.set_threshold(100_000)  # by default, much of a long run goes on looking for garbage
matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("TWCT_EXAMPLES", "60")),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public():
    """The folder of public instances, which are not part of the project."""
    if not (folder := os.environ.get("TWCT_INSTANCES")):
        pytest.skip("no public instances; set TWCT_INSTANCES to their folder")
    return Path(folder)
