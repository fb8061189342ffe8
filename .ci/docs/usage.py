"""Holds command lines against the installed tool's help, without running them.

As a program, checks the help's own examples.
"""
import functools
import re
import subprocess
import sys
from collections.abc import Iterator


@functools.cache
def help_text(*command: str) -> str:
    return subprocess.run(["pppm", *command, "--help"], stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def commands() -> list[str]:
    return re.findall(r"^  ([a-z]+) ", help_text().partition("Commands:")[2].partition("Examples:")[0], re.MULTILINE)


def problems(script: str) -> Iterator[str]:
    """What the pppm commands of a shell script use that does not exist."""
    script = re.sub(r"(^|\s)#.*", "", script.replace("\\\n", " "))
    # The Slurm example runs the command that follows its folder and its count of shards.
    script = re.sub(r"slurm-array\.sh \S+ \S+", " pppm", script)
    for command, rest in re.findall(r"(?<![^\s(\"'])pppm +([a-z]\S*)([^|;&\n]*)", script):
        if command not in commands():
            yield f"pppm has no command {command}"
            continue
        known = re.findall(r"^  (?:-\S+, )*(--[a-z-]+)", help_text(command), re.MULTILINE)
        used = re.findall(r"(?<=\s)--[\w-]+", rest)
        yield from (f"pppm {command} has no flag {flag}" for flag in used if flag not in known)


def help_problems() -> Iterator[str]:
    if not commands():
        yield "pppm --help lists no commands"
    for command in commands():
        examples = help_text(command).partition("Examples:")[2]
        if f"pppm {command}" not in examples:
            yield f"pppm {command} --help has no example"
        yield from problems(examples)


if __name__ == "__main__":
    sys.exit("\n".join(help_problems()) or 0)
