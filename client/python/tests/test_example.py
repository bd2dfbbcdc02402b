import subprocess
import sys
from pathlib import Path

SCHEDULER = Path(__file__).parents[1] / "examples/scheduler.py"


def run(*arguments):
    return subprocess.run([sys.executable, SCHEDULER, *arguments], capture_output=True, text=True)


def test_the_planted_bug_is_caught(harq_server):
    result = run("--server", harq_server)
    assert result.returncode == 1
    # The three DCIs carry 0, 0, 1 and should carry 0, 1, 2.
    blamed = [it.split(":")[0] for it in result.stdout.splitlines() if it.startswith("trace.")]
    assert blamed == ["trace.dl_dcis[1]", "trace.dl_dcis[2]"]


def test_the_mended_scheduler_passes(harq_server):
    result = run("--server", harq_server, "--fixed")
    assert result.returncode == 0
    shown = [it.strip() for it in result.stdout.splitlines() if "slot" in it]
    assert shown == ["slot 6: 1111", "slot 11: 11", "slot 6: 111"]
