"""Sets the project up in .venv, with nothing but Python, and then runs it.

python .dev/run.py [FLAGS]        the dashboard, or any other pvdesign command
python .dev/run.py test [FLAGS]   the tests
python .dev/run.py floors [FLAGS] the model's tests, on the oldest dependencies that pyproject.toml allows
python .dev/run.py lint           ruff, mypy and the import rule
python .dev/run.py benchmark      speed, beside baselines
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# One worker more than the cores, because a browser's tests often wait.
PYTEST = f"pytest --numprocesses {min((os.cpu_count() or 1) + 1, 4)} --dist worksteal"
# The models and readers that lean on numpy, SciPy, pandas, pvlib and pydantic, without their longest sweeps.
MODEL_TESTS = (
    "tests/base tests/light tests/frozen tests/cells/test_diode.py tests/cells/test_empirical_models.py "
    "tests/cells/test_datasheet.py tests/cells/test_response.py tests/room/test_daylight.py "
    "tests/room/test_weather_files.py tests/room/logs/test_log.py tests/power/test_parts.py tests/rig/kinds "
    "tests/rig/tables tests/simulation/test_figures.py tests/simulation/test_start.py"
)
# Each task's extra in pyproject.toml, and its commands.
TASKS = {
    "test": ("test", [PYTEST]),
    "floors": ("test", [f"{PYTEST} {MODEL_TESTS}"]),
    "lint": ("lint", ["ruff check .", "ruff format --check .", "mypy", "lint-imports --no-cache"]),
    "benchmark": ("test", ["python -m tests.benchmarks"]),
}


def floors() -> list[str]:
    """Each dependency, pinned to the version after its `>=`."""
    import tomllib  # late, so that an older Python gets as far as being told so

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [re.sub(r">=([^,;]+)[^;]*", r"==\1", needed) for needed in project["dependencies"]]


def set_up(extra: str, on_floors: bool = False) -> Path:
    """Installs once for each version of pyproject.toml and each place of the project. Returns its Python."""
    environment = ROOT / (".venv-floors" if on_floors else ".venv")
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = environment / f"installed-{extra or 'app'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return python
    print(f"Setting up in {environment}. The first time takes a few minutes.", file=sys.stderr)
    if not python.exists() or subprocess.run([python, "-c", "import pip"], capture_output=True).returncode:
        venv.create(environment, clear=True, with_pip=True, symlinks=os.name != "nt")
    target = f".[{extra}]" if extra else "."
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target]
    if subprocess.call(install + floors() * on_floors, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. Check the connection to the package index, and run this again.")
    stamp.write_text(wanted)
    return python


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("pvdesign needs Python 3.11 or later.")
    if not arguments or arguments[0] not in TASKS:
        return run([str(set_up("")), "-m", "pvdesign", *arguments])
    extra, commands = TASKS[arguments[0]]
    python = set_up(extra, on_floors=arguments[0] == "floors")
    os.chdir(ROOT)
    if extra == "test" and arguments[0] != "benchmark":  # the workers already fill every core
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    lines = [[str(python.parent / name), *flags, *arguments[1:]] for name, *flags in map(str.split, commands)]
    return run(lines[0]) if len(lines) == 1 else int(any([subprocess.call(line) for line in lines]))  # noqa: C419


def run(command: list[str]) -> int:
    """In place of this process where the system allows it, so that ending one ends both."""
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
