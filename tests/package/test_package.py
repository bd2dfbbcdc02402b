"""What is installed works with nothing of the source or build tree."""

import json
import os
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("HARQ_BUILD", HERE.parents[1] / "build"))


def output_of(*command, **options):
    run = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def test_a_consumer_builds_against_the_installed_library(tmp_path):
    output_of("cmake", "--install", BUILD, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    for file in prefix.rglob("*.cmake"):
        assert str(HERE.parents[1]) not in file.read_text()
    source = shutil.copytree(HERE / "consumer", tmp_path / "consumer")
    build = tmp_path / "build"
    output_of("cmake", "-G", "Ninja", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", build)
    assert output_of(build / "consumer") == "slot 5: 10\n"


def test_the_deb_names_its_libraries_and_answers_its_own_example(tmp_path):
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (deb,) = tmp_path.glob("harq-oracle_*.deb")
    depends = output_of("dpkg-deb", "--field", deb, "Depends")
    assert ("libgrpc++" in depends, "-dev" in depends) == (True, False), depends
    output_of("dpkg-deb", "--extract", deb, tmp_path / "root")
    usr = tmp_path / "root/usr"
    assert output_of(usr / "bin/harq-server", "--version") == output_of(
        "dpkg-deb", "--field", deb, "Version"
    )
    demo = usr / "share/harq-oracle/scenarios/demo.json"
    answer = json.loads(output_of(usr / "bin/harq", "eval", "--json", demo, cwd="/"))
    # Three DCIs with two groups each: decoded, missed, and one failure in the first group.
    assert [(it["slot"], it["bits"]) for it in answer["reports"]] == [(19, "110001")]
