"""Measures the size of the two largest reports, and how fluid they are in headless Chromium."""

import shutil
import statistics
import subprocess
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from runs import STORED, Yardplan, duration, print_table

# Milliseconds from each step until the next frame has been drawn.
STEPS = """async ([selector, values]) => {
    const control = document.querySelector(selector);
    const times = [];
    for (const value of values) {
        await new Promise(requestAnimationFrame);
        const began = performance.now();
        control.value = value;
        control.dispatchEvent(new Event("input"));
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        times.push(performance.now() - began);
    }
    return times;
}"""


def step_time(page: Page, selector: str, values: list[str]) -> str:
    times: list[float] = page.evaluate(STEPS, [selector, values])
    return f"{statistics.median(times):.0f} ms, at most {max(times):.0f}"


def measured(yardplan: Yardplan, page: Page, name: str, scenario: Path) -> list[object]:
    yardplan.solve(scenario, 5)
    plan = yardplan.scratch / "plan"
    began = time.perf_counter()
    subprocess.run([yardplan.binary, "report", scenario, plan], check=True, capture_output=True)
    written = time.perf_counter()
    page.goto((plan / "report.html").as_uri())
    page.evaluate("() => new Promise(requestAnimationFrame)")
    row: list[object] = [name, f"{(plan / 'report.html').stat().st_size / 1e6:.1f} MB"]
    row += [duration(written - began), duration(time.perf_counter() - written)]
    page.evaluate("scrollTo(0, 300)")
    first, last = (int(page.get_attribute("#slider", end) or 0) for end in ("min", "max"))
    times = [str(first + (last - first) * step // 60) for step in range(60)]
    row.append(step_time(page, "#slider", times))
    page.get_by_role("button", name="All", exact=True).click()
    row.append(step_time(page, "#slider", times))
    cars = [line.split(",")[0] for line in (scenario / "cars.csv").read_text().splitlines()[1::1000]]
    return [*row, step_time(page, "#search", cars)]


def pages(yardplan: Yardplan) -> None:
    scenarios = {"formation, 151 days": STORED / "151-days", "dwell, 52,000 cars": yardplan.generate("dwell")}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        print_table(
            ["report", "size", "written in", "opens in", "a step, two days shown", "a step, all shown", "a search"],
            (measured(yardplan, page, name, scenario) for name, scenario in scenarios.items()),
        )
