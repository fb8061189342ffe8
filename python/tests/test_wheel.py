import inspect
import re
import subprocess
from importlib import metadata
from pathlib import Path

import pytest
from conftest import PPPM

import pppm

PACKAGE = Path(pppm.__file__).parent


@pytest.mark.parametrize("pattern", [
    "py.typed", "../pppm-*.dist-info/licenses/LICENSE", "_tool/THIRD-PARTY-NOTICES.md", "_tool/notices/SkiaSharp.txt",
    "_tool/notices/Microsoft.NETCore.App/LICENSE.*", "_tool/notices/Microsoft.AspNetCore.App/THIRD-PARTY-NOTICES.*",
])
def test_it_holds(pattern):
    assert list(PACKAGE.glob(pattern))


def test_the_tool_is_compiled_ahead():
    assert all(b"RTR\0" in (PACKAGE / "_tool" / name).read_bytes() for name in ("Pppm.dll", "Pppm.Cli.dll"))


def test_its_tag_names_the_newest_glibc_that_it_needs():
    natives = [PACKAGE / "_tool/pppm", *PACKAGE.glob("_tool/*.so")]
    needed = max(int(minor) for file in natives for minor in re.findall(rb"GLIBC_2\.(\d+)", file.read_bytes()))
    assert f"Tag: py3-none-manylinux_2_{needed}_" in metadata.distribution("pppm").read_text("WHEEL")


def test_its_version_is_the_tools():
    assert subprocess.check_output([PPPM, "--version"], text=True).strip() == pppm.__version__
    assert metadata.version("pppm") == pppm.__version__


def test_a_function_takes_and_explains_each_flag_of_the_help():
    help_text = subprocess.check_output([PPPM, "simulate", "--help"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^  --([a-z-]+)", help_text, re.MULTILINE)} - {"format"}
    assert set(inspect.signature(pppm.simulate).parameters) == flags
    assert set(re.findall(r"^    (\w+)(?: \(.*?\))?: ", inspect.getdoc(pppm.simulate), re.MULTILINE)) == flags
