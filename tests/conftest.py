import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """Other laboratories' files, which can't be shipped with the project."""
    folder = os.environ.get("PVDESIGN_SAMPLES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set PVDESIGN_SAMPLES to the folder of sample instrument files")
    return Path(folder)
