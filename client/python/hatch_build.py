"""Generates harq_oracle.v1 from the protos: for each wheel, or for an editor when run by hand."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FileDescriptorSet
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PROJECT = Path(__file__).resolve().parent
PACKAGE = PROJECT / "src/harq_oracle/v1"


def run_protoc(out: Path) -> FileDescriptorSet:
    # An sdist carries its own copy of the protos.
    root = PROJECT / "proto" if (PROJECT / "proto").is_dir() else PROJECT.parents[1] / "proto"
    protos = sorted(it.relative_to(root).as_posix() for it in root.glob("harq/v1/*.proto"))
    outputs = [f"--python_out={out}", f"--pyi_out={out}", f"--descriptor_set_out={out}/api.binpb"]
    command = [sys.executable, "-m", "grpc_tools.protoc", "-I.", *outputs, *protos]
    subprocess.run(command, cwd=root, check=True)
    return FileDescriptorSet.FromString((out / "api.binpb").read_bytes())


def index_module(api: FileDescriptorSet) -> str:
    """One namespace for the API, so that users need not know which file holds a message."""
    lines = ['"""The messages, enums and enum values of harq.v1. Generated; do not edit."""']
    for file in api.file:
        names = [it.name for it in file.message_type]
        for enum in file.enum_type:
            names += [enum.name, *(it.name for it in enum.value)]
        lines += [f"from .{Path(file.name).stem}_pb2 import {it} as {it}" for it in names]
    return "\n".join(lines) + "\n"


def generate() -> None:
    shutil.rmtree(PACKAGE, ignore_errors=True)
    PACKAGE.mkdir()
    with tempfile.TemporaryDirectory() as out:
        api = run_protoc(Path(out))
        for module in Path(out, "harq/v1").iterdir():
            # protoc would claim the top-level name `harq`, which a lab's own code is likely to use.
            code = re.sub(
                r"(from |DESCRIPTOR, ')harq\.v1", r"\1harq_oracle.v1", module.read_text("utf-8")
            )
            (PACKAGE / module.name).write_text(code, "utf-8")
    (PACKAGE / "__init__.py").write_text(index_module(api), "utf-8")


def runtime_requirement() -> str:
    code = (PACKAGE / "service_pb2.py").read_text("utf-8")
    (version,) = re.findall(r"^# Protobuf Python Version: (\S+)", code, re.MULTILINE)
    return f"protobuf>={version}"


class GenerateMessages(BuildHookInterface):  # type: ignore[type-arg]  # Varies by release.
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        generate()
        build_data["dependencies"].append(runtime_requirement())


if __name__ == "__main__":
    generate()
