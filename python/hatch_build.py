"""Puts the self-contained tool in the wheel. PPPM_RUNTIME names the platform, if it is not this one."""
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The wheel's tag for each .NET runtime identifier. Versions are the oldest that the native libraries load on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}

# What only debuggers and tracers use. The trace provider also needs a library that manylinux does not promise.
UNUSED = ("*.pdb", "*.xml", "createdump*", "*mscordaccore*", "*mscordbi*", "*traceptprovider*", "*DiaSymReader*")

SDK_VERSION = 10


def own_runtime() -> str:
    """The platform of this Python, which under emulation is not the machine's."""
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    if system == "linux" and platform.libc_ver()[0] != "glibc":
        system = "linux-musl"
    machine = sysconfig.get_platform().partition("-")[2] if system == "win" else platform.machine()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine or "x86")
    return f"{system}-{processor}"


def find_sdk() -> str:
    dotnet = shutil.which("dotnet")
    listing = subprocess.run([dotnet, "--list-sdks"], capture_output=True).stdout if dotnet else b""
    majors = [line.partition(b".")[0] for line in listing.splitlines()]
    if dotnet is None or not any(major.isdigit() and int(major) >= SDK_VERSION for major in majors):
        sys.exit(
            f"Building pppm from source needs the .NET {SDK_VERSION} SDK, and there is none on PATH. "
            "Install it, or install a pppm wheel, which needs no .NET."
        )
    return dotnet


def publish(root: Path, runtime: str, folder: Path) -> None:
    command = [
        find_sdk(), "publish", str(root / "src/Pppm.Cli"), "--configuration", "Release", "--runtime", runtime,
        "--self-contained", "--output", str(folder), "--nologo",
        "--disable-build-servers",  # they would outlive pip, and hold its pipes and its temporary clone open
        "-p:RunAnalyzers=false",  # a newer SDK's new rules must not stop an installation
    ]
    if subprocess.run(command).returncode != 0:
        sys.exit(f"dotnet could not build pppm for {runtime}: see its messages above.")

    for pattern in UNUSED:
        for file in folder.glob(pattern):
            file.unlink()
    suffix = ".exe" if runtime.startswith("win") else ""
    (folder / f"Pppm.Cli{suffix}").rename(folder / f"pppm{suffix}")
    shutil.copytree(root / "notices", folder / "notices", dirs_exist_ok=True)
    shutil.copy(root / "THIRD-PARTY-NOTICES.md", folder)


class ToolHook(BuildHookInterface):  # type: ignore[type-arg]  # its parameters vary with the release
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runtime = os.environ.get("PPPM_RUNTIME") or own_runtime()
        if runtime not in TAGS:
            sys.exit(f"pppm has no wheel for '{runtime}': give one of {', '.join(TAGS)}.")

        root = Path(self.root)
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{TAGS[runtime]}"
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            folder = root / "python/pppm/_tool"
            shutil.rmtree(folder, ignore_errors=True)
        else:
            folder = Path(self.scratch.name)
            build_data["force_include"][str(folder)] = "pppm/_tool"
        publish(root, runtime, folder)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

        # Some releases of hatchling leave the wheel readable by its owner alone.
        os.chmod(artifact_path, 0o644)
