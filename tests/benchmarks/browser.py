"""The Design page in Chromium, in turns with a bare Streamlit page that has the same server settings."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from pvdesign.base.catalogue import APP_ROOT
from pvdesign.design.examples import examples
from pvdesign.design.link import PARAMETER, design_to_link
from tests.benchmarks.timing import row
from tests.browser.driver import App, chromium, running_server

_CHARTS_DRAWN = "document.querySelectorAll('[data-testid=stPlotlyChart] .scatterlayer:has(path)').length == 3"
# From the Enter key to the frame after the page's last change, once it has been still for a while.
WATCH = """() => {
    let start, last, figures;
    document.addEventListener('keydown', () => { start = performance.now() }, {once: true, capture: true});
    const observer = new MutationObserver(changes => {
        // Streamlit keeps a replaced chart, hidden, until the run ends. Its removal shows nothing.
        const isSeen = change => change.addedNodes.length || !change.removedNodes[0]?.dataset?.retained;
        // A progress bar that has gone again is no longer in its place.
        const isLate = ({target}) =>
            !target.isConnected || target.closest?.('.st-key-verdict, .st-key-waiting');
        const isFigure = changes.some(change => isSeen(change) && !isLate(change));
        requestAnimationFrame(() => { last = performance.now(); if (isFigure) figures = last });
    });
    const main = document.querySelector('[data-testid=stMain]');
    observer.observe(main, {subtree: true, childList: true, attributeFilter: ['d']});
    window.repainted = new Promise(resolve => {
        const poll = setInterval(() => {
            const hasEnded = document.querySelector('[data-test-script-state=notRunning]');
            if (hasEnded && performance.now() - last > 600) {
                clearInterval(poll); observer.disconnect(); resolve([figures - start, last - start]);
            }
        }, 100);
    });
}"""


def _repaint_s(app, lux):
    """Until the figures and charts are drawn, and until the verdict has its fix too."""
    field = app.page.get_by_role("spinbutton", name="Lamp light (lx)")
    field.fill(str(lux))
    app.page.wait_for_timeout(100)
    app.page.evaluate(WATCH)
    field.press("Enter")
    return [milliseconds / 1000 for milliseconds in app.page.evaluate("window.repainted")]


def visit(browser, url, design=None):
    app = App(browser, url)
    app.page.goto(url + (f"/?{PARAMETER}={design_to_link(design)}" if design else ""))
    app.page.wait_for_function(_CHARTS_DRAWN)
    return app


def _cold_s(browser, folder, command):
    """Until the charts are drawn: from the command, and from the first request."""
    start = time.perf_counter()
    with running_server(folder, command) as (url, _):
        listening = time.perf_counter()
        app = visit(browser, url)
        drawn = time.perf_counter()
        app.context.close()
    return drawn - start, drawn - listening


def _row(name, pairs, target):
    return row(name, *map(statistics.median, zip(*pairs, strict=True)), "the bare page", target)


def rows():
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        shutil.copytree(APP_ROOT / ".streamlit", Path(folder, ".streamlit"))
        scripts = APP_ROOT / "app.py", Path(__file__).with_name("bare_page.py")
        commands = [
            ("streamlit", "run", str(script), "--server.headless=true", "--server.port") for script in scripts
        ]

        with (
            running_server(folder, commands[0]) as (ours, _),
            running_server(folder, commands[1]) as (bare, _),
        ):
            apps = [
                visit(browser, ours),
                visit(browser, ours, examples()["holiday-beacon"]),
                visit(browser, bare),
            ]
            turns = [[_repaint_s(app, 510 + 3 * turn) for app in apps] for turn in range(62)][2:]
            for app in apps:
                app.context.close()
        for index, name in enumerate(("a working design", "a failing design")):
            yield _row(
                f"Input to repaint on the Design page, {name}",
                [(turn[index][0], turn[2][0]) for turn in turns],
                1.3,
            )
        yield _row(
            "Input to the chance and the fix for that failing design",
            [(turn[1][1], turn[2][0]) for turn in turns],
            5,
        )

        turns = [[_cold_s(browser, folder, command) for command in commands] for _ in range(5)]
        for index, name in enumerate(("from the command", "from the first request")):
            yield _row(
                f"First paint on a cold server, {name}",
                [[each[index] for each in turn] for turn in turns],
                1.5,
            )
