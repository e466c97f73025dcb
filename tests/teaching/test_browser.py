"""The step-through page in a real browser, at the widths of a laptop and of a phone."""

import re
from pathlib import Path

import pytest

from tests.browser import facts_from_browser
from tests.support import INSTANCES, random_points

HOSTILE = "</script><b id='injected'>&{{DATA}}"
PAGES = {
    "lkh": [],
    "gtsp-lk": [],
    "grasp-pr": ["--chapter-steps", 2],
    "lk": ["--run", "hostile.csv", "--set", "max_trials=1", "--chapter-steps", 8],
    "2opt": ["--run", INSTANCES / "uniform100.tsp", "--chapter-steps", 10],
}
GATHER = """<script>
const reports = {};
onmessage = ({ data }) => { reports[data.name] = data; document.title = JSON.stringify(reports); };
</script>"""


@pytest.mark.slow
def test_the_steps_are_legible_and_every_control_works(cli, tmp_path):
    rows = [f"{k}{HOSTILE},{x},{y}\n" for k, (x, y) in enumerate(random_points(1, 8))]
    Path("hostile.csv").write_text("name,x,y\n" + "".join(rows))
    probe = Path(__file__).with_name("probe.js").read_text(encoding="utf-8")
    frames = []
    for name, flags in PAGES.items():
        page = Path(f"{name}.html")
        assert cli("explain", name, "--html", page, *flags)[0] == 0
        text = page.read_text(encoding="utf-8")
        assert not re.search(r"(src|href)=", text)
        page.write_text(text.replace("</body>", f"<script>{probe}</script>"), encoding="utf-8")
        for width in [390] if flags else [1366, 390]:
            frames.append(f'<iframe name="{name} {width}" src={page} width={width} height=700>')

    reports = facts_from_browser(GATHER + "</iframe>".join(frames), tmp_path)
    assert len(reports) == len(frames)
    assert {name: report["faults"] for name, report in reports.items() if report["faults"]} == {}
    assert reports["2opt 390"]["hasZoomed"] and not reports["lkh 390"]["hasZoomed"]
