"""Ten browser tabs edit their own designs at once on one server. Memory is read from Linux's /proc."""

import re
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from pvdesign.base.catalogue import APP_ROOT
from pvdesign.design.examples import examples
from pvdesign.studies.assessment import assess
from pvdesign.wording.summary import key_figures
from tests.benchmarks.browser import WATCH, visit
from tests.benchmarks.timing import row
from tests.browser.driver import App, chromium, running_server

USERS, ROUNDS = 10, 30


def _memory_MB(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1000


def _all_edit_s(apps, levels):
    """Each tab types its level, and all press Enter together. Gives each one's time to its new figures."""
    fields = [app.page.get_by_role("spinbutton", name="Lamp light (lx)") for app in apps]
    for app, field, lux in zip(apps, fields, levels, strict=True):
        field.fill(str(lux))
        app.page.evaluate(WATCH)
    with ExitStack() as all_at_once:
        for app, field in zip(apps, fields, strict=True):
            all_at_once.enter_context(app.rerun())
            field.press("Enter")
    return [app.page.evaluate("window.repainted")[0] / 1000 for app in apps]


def _bare_s(browser, folder):
    shutil.copytree(APP_ROOT / ".streamlit", Path(folder, ".streamlit"))
    script = str(Path(__file__).with_name("bare_page.py"))
    with running_server(folder, ("streamlit", "run", script, "--server.headless=true", "--server.port")) as (
        url,
        _,
    ):
        apps = [visit(browser, url) for _ in range(USERS)]
        times_s = [_all_edit_s(apps, [510 + turn] * USERS) for turn in range(8)][2:]
        for app in apps:
            app.context.close()
    return np.median(times_s)


def rows():
    starts = [
        examples()["office-sensor"].replace(name=f"User {user}").with_area(20 + user) for user in range(USERS)
    ]
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        running_server(folder) as (url, process),
    ):
        apps = [App(browser, url).open(design=design) for design in starts]
        memory, faults, repaints_s = [_memory_MB(process)], 0, []
        for turn in range(ROUNDS):
            levels = [510 + USERS * turn + user for user in range(USERS)]
            repaints_s.append(_all_edit_s(apps, levels))
            for app, start, lux in zip(apps, starts, levels, strict=True):
                own = start.replace(
                    room=start.room.replace(lamps=[start.room.lamps[0].replace(illuminance_lx=lux)])
                )
                faults += app.design != own or app.figures != {
                    item.label: item.text for item in key_figures(assess(own))
                }
            memory.append(_memory_MB(process))
        for app in apps:
            app.context.close()
        bare_s = _bare_s(browser, folder)
    yield row(
        f"Input to repaint with {USERS} users at once", np.median(repaints_s[2:]), bare_s, "the bare page"
    )
    trend = ", ".join(f"{memory[turn]:.0f}" for turn in range(10, ROUNDS + 1, 10))
    yield (
        f"{USERS} users at once, {USERS * ROUNDS} edits",
        f"{faults} errors or mix-ups; {trend} MB after each 100",
        f"{memory[0]:.0f} MB before the first edit",
        "none; level, under 1 GB",
        not faults and max(memory) < 1000 and memory[-1] < 1.1 * memory[ROUNDS // 2],
    )
