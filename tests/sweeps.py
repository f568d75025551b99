"""Long seeded sweeps. CI runs the first few seeds of each, and PVDESIGN_THOROUGH=1 runs them all."""

import os

IS_THOROUGH = bool(os.environ.get("PVDESIGN_THOROUGH"))


def seeds(count, quick):
    return range(count if IS_THOROUGH else quick)
