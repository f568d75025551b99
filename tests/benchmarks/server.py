"""Ten browser tabs edit their own designs at once on one server. Memory is read from Linux's /proc."""

import re
import tempfile
from contextlib import ExitStack
from pathlib import Path

from pvdesign.design.examples import examples
from pvdesign.studies.assessment import assess
from pvdesign.wording.summary import key_figures
from tests.browser.driver import App, chromium, running_server

USERS, ROUNDS = 10, 50


def _memory_MB(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1000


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
        memory, faults = [_memory_MB(process)], 0
        for turn in range(ROUNDS):
            levels = [510 + USERS * turn + user for user in range(USERS)]
            with ExitStack() as all_at_once:
                for app, lux in zip(apps, levels, strict=True):
                    all_at_once.enter_context(app.rerun())
                    field = app.page.get_by_role("spinbutton", name="Lamp light (lx)")
                    field.fill(str(lux))
                    field.press("Enter")
            for app, start, lux in zip(apps, starts, levels, strict=True):
                own = start.replace(
                    room=start.room.replace(lamps=[start.room.lamps[0].replace(illuminance_lx=lux)])
                )
                faults += app.design != own or app.figures != {
                    item.label: item.text for item in key_figures(assess(own))
                }
            memory.append(_memory_MB(process))
    trend = ", ".join(f"{memory[turn]:.0f}" for turn in range(10, ROUNDS + 1, 10))
    yield (
        f"{USERS} users at once, {USERS * ROUNDS} edits",
        f"{faults} errors or mix-ups; {trend} MB after each 100",
        f"{memory[0]:.0f} MB before the first edit",
        "none; level, under 1 GB",
        not faults and max(memory) < 1000 and memory[-1] < 1.1 * memory[ROUNDS // 2],
    )
