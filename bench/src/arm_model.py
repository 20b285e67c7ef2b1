"""Prints the instructions and modelled cycles of each path through the function `word` of some assembly files."""

import re
import subprocess
import sys

CORES = ["apple-m1", "neoverse-n1", "neoverse-v2"]
ROUNDS = 200


def paths(lines: list[str], start: int = 0) -> list[list[str]]:
    """Every way from `start` to a return that makes no call. The function has no loop."""
    taken = []
    for index in range(start, len(lines)):
        name, operands = (lines[index].split(None, 1) + [""])[:2]
        if name.endswith(":"):
            continue
        if name in ("ret", "bl"):
            return [taken] if name == "ret" else []
        if label := re.search(r"\.LBB\w+$", operands):
            jumped = paths(lines, lines.index(label[0] + ":"))
            if name == "b":
                return [taken + rest for rest in jumped]
            return [taken + [lines[index]] + rest for rest in paths(lines, index + 1) + jumped]
        taken.append(lines[index])
    return []


def cycles(path: list[str], core: str) -> float:
    """Of one in a chain of scans. The length comes back in x0, and the next scan starts that far on."""
    chain = ["mov x0, x28", "mov x1, x27", *path, "add x28, x28, x0"]
    command = ["llvm-mca-19", "-mtriple=aarch64", f"-mcpu={core}", f"-iterations={ROUNDS}"]
    report = subprocess.run(command, input="\n".join(chain), capture_output=True, text=True, check=True)
    return int(re.search(r"Total Cycles: +(\d+)", report.stdout)[1]) / ROUNDS


print("| path | instructions |", " | ".join(CORES), "|\n| --- |" + " ---: |" * (1 + len(CORES)))
for file in sys.argv[1:]:
    with open(file) as assembly:
        body = re.search(r"^word:\n(.*?)^\.Lfunc_end", assembly.read(), re.S | re.M)[1]
    lines = [re.sub(r"//.*|/\*.*", "", line).strip() for line in body.splitlines()]
    lines = [line for line in lines if line.endswith(":") or line and not line.startswith(".")]
    for path in sorted(paths(lines), key=len):
        figures = " | ".join(f"{cycles(path, core):.0f}" for core in CORES)
        print(f"| {file.removesuffix('.s')} | {len(path)} | {figures} |")
