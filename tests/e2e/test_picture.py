"""The page of harq eval --html, in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess

from programs import RRC, SCENARIOS, harq, lines, request

HELPERS = """
const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector).map((node) => node.textContent);
const click = (node) => node.dispatchEvent(new MouseEvent("click"));
"""


def in_browser(page, script, fragment=""):
    """Loads the page with `script` after its own, and gives what the script returns."""
    driver = f"{HELPERS} document.body.dataset.result = JSON.stringify((() => {{ {script} }})());"
    driven = page.with_suffix(".driven.html")
    driven.write_text(page.read_text().replace("</body>", f"<script>{driver}</script></body>"))
    command = [
        shutil.which("chromium") or shutil.which("google-chrome") or "chromium",
        *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
        *["--disable-background-networking", "--disable-component-update"],
        *(["--no-sandbox"] if os.geteuid() == 0 else []),
        f"--user-data-dir={page.parent / 'profile'}",
        "--window-size=1280,800",
        "--dump-dom",
        driven.as_uri() + fragment,
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    return json.loads(html.unescape(re.search(r'data-result="([^"]*)"', dom).group(1)))


def test_a_bit_points_back_to_its_source_and_findings_are_marked(tmp_path):
    page = tmp_path / "page.html"
    assert harq("eval", "--html", page, SCENARIOS / "disagreement.json").returncode == 1
    assert not re.search(r"(src|href)=", page.read_text())
    seen = in_browser(
        page,
        """
        const verdict = text("#verdict");
        click(all("#bits tr")[1]);
        const source = text("#grid rect.chosen title");
        click(all("#findings tr")[0]);
        return {verdict, source, marks: all("#grid .error-mark").length,
                next: text("#report-title"),
                symbols: ["D", "F", "U"].map((it) => all("#grid rect." + it).length > 0)};
        """,
    )
    assert seen == {
        "verdict": ["Observed 10: the UE missed DCI 2"],
        "source": [
            "trace.dl_dcis[1], DCI 1",
            "trace.dl_dcis[1], H0",
            "DCI 1, cell 1, HARQ 0: CRC failed",
        ],
        "marks": 3,
        "next": ["Slot 9, PUSCH: the UE sends 1001"],
        "symbols": [True, True, True],
    }


def test_a_long_trace_draws_only_what_is_in_view(tmp_path):
    dcis = [{"slot": slot, "k1": 4, "harq_process": slot % 8} for slot in range(8000)]
    page = tmp_path / "page.html"
    page.write_text(harq("eval", "--html", "-", stdin=lines(request(*dcis))).stdout)
    title, nodes = in_browser(
        page, 'return [text("#report-title"), all("*").length];', "#slot=7000"
    )
    assert title == ["Slot 7000, PUCCH: the UE sends 1"]
    assert nodes < 2000


def test_a_file_name_stays_text(tmp_path):
    folder = tmp_path / "<!--<"
    folder.mkdir()
    scenario = folder / "script><img src=x onerror=document.body.remove()>.json"
    shutil.copy(SCENARIOS / "demo.json", scenario)
    harq("eval", scenario, "--html", tmp_path / "page.html")
    seen = in_browser(tmp_path / "page.html", 'return [text("h1"), all("img").length];')
    assert seen == [[str(scenario)], 0]


def test_the_input_is_never_overwritten(tmp_path):
    scenario = shutil.copy(SCENARIOS / "demo.json", tmp_path)
    assert harq("eval", "--html", scenario).stdout.startswith("<!doctype html>")
    assert harq("eval", "--html", scenario, scenario).returncode == 2
    assert (tmp_path / "demo.json").read_text() == (SCENARIOS / "demo.json").read_text()


PLACES = """
const box = (title) => {
  const node = all("#grid rect.pick").find((it) => it.textContent === title);
  return {x: Number(node.getAttribute("x")), y: Number(node.getAttribute("y")), node};
};
const reportOf = (title) => { click(box(title).node); return text("#report-title")[0]; };
"""


def test_each_dci_leads_to_its_own_report_among_those_of_a_slot(tmp_path):
    harq("eval", "--html", tmp_path / "page.html", SCENARIOS / "priorities.json")
    script = "return [0, 1, 2].map((i) => reportOf(`trace.dl_dcis[${i}], DCI ${i}`));"
    low, first, second = in_browser(tmp_path / "page.html", PLACES + script)
    assert low.startswith("Slot 4, PUCCH: the UE sends nothing; cancelled")
    assert first.startswith("Slot 4 (sub-slot 0, priority 1), PUCCH: the UE sends 1")
    assert second.startswith("Slot 4 (sub-slot 1, priority 1), PUCCH: the UE sends 0")


def test_a_pdcch_is_drawn_on_its_scheduling_cell_and_at_its_cells_offset(tmp_path):
    harq("eval", "--html", tmp_path / "page.html", SCENARIOS / "carriers.json")
    script = """
        const at = (i, label) => box(`trace.dl_dcis[${i}], ${label}`);
        return [[0, 1, 2, 3].map((i) => at(i, `DCI ${i}`)), [0, 1, 2, 3].map((i) => at(i, "H0")),
                reportOf("trace.dl_dcis[3], DCI 3")];"""
    dcis, pdschs, title = in_browser(tmp_path / "page.html", PLACES + script)
    assert dcis[0]["y"] < dcis[2]["y"] < pdschs[0]["y"] < pdschs[1]["y"] < pdschs[2]["y"]
    assert dcis[0]["x"] == dcis[2]["x"] < dcis[1]["x"] == dcis[3]["x"]
    assert title.startswith("Slot 4 (secondary group)")


def test_a_dci_whose_slot_is_never_given_is_marked_pending(tmp_path):
    stdin = lines(request({"slot": 50, "k1": -1}, rrc={**RRC, "dl_data_to_ul_ack": [-1, 4]}))
    (tmp_path / "page.html").write_text(harq("eval", "--html", "-", stdin=stdin).stdout)
    titles = in_browser(tmp_path / "page.html", 'return text("#grid rect.dci title");')
    assert titles == ["trace.dl_dcis[0], DCI 0 pending"]
