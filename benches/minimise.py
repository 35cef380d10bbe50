"""Runs cover-filter, Spot and MeMin side by side, and writes a table and a plot of inputs solved against time."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import families
import peers
from matplotlib import pyplot
from peers import Result

OURS, ONE_THREAD = "cover-filter", "cover-filter, 1 thread"
#: The ratios count only inputs on which the faster peer takes longer than this, in seconds.
HARD = 0.05


@dataclass
class Row:
    name: str
    report: dict[str, Any]
    results: dict[str, Result]

    def fastest_peer(self) -> float | None:
        times = [each.seconds for tool, each in self.results.items() if tool not in (OURS, ONE_THREAD)]
        return min((seconds for seconds in times if seconds is not None), default=None)


def ours(file: Path, limit: float, *flags: str) -> tuple[Result, dict[str, Any]]:
    started = time.perf_counter()
    output = subprocess.run(
        ["cover-filter", "minimize", file, "--json", f"--time-limit={limit}", *flags], capture_output=True, check=True
    )
    seconds, report = time.perf_counter() - started, json.loads(output.stdout)
    bounds = f"{report['lower_bound']} to {report['states']}"
    return Result(seconds, report["states"]) if report["optimal"] else Result(None, remark=bounds), report


def median_run(run: Callable[[], Result]) -> Result:
    """A run of under a second is made three times."""
    first = run()
    if first.seconds is None or first.seconds > 1:
        return first
    return sorted([first, run(), run()], key=lambda result: result.seconds or float("inf"))[1]


def measure(name: str, file: Path, arguments: argparse.Namespace) -> Row:
    limit = arguments.time_limit
    first, report = ours(file, limit, "--phases")
    results = {OURS: first if first.seconds is None else median_run(lambda: ours(file, limit)[0])}
    if first.seconds is not None or not arguments.quick:
        naive = json.loads(
            subprocess.check_output(["cover-filter", "naive", file, "--json"], stderr=subprocess.DEVNULL)
        )["filter"]
        results[ONE_THREAD] = median_run(lambda: ours(file, limit, "--threads=1")[0])
        if arguments.memin:
            results["MeMin"] = median_run(lambda: peers.memin(arguments.memin.resolve(), naive, limit))
        results["Spot"] = peers.spot(naive, limit)
    for result in results.values():
        if result.states is not None and not report["lower_bound"] <= result.states <= report["states"]:
            result.seconds, result.remark = None, f"DISAGREES: {result.states}"
    return Row(name, report, results)


def cell(result: Result | None) -> str:
    return "not run" if result is None else result.remark if result.seconds is None else f"{1000 * result.seconds:.1f}"


def table(rows: list[Row], tools: list[str], limit: float) -> str:
    lines = [f"| tool | proved in {limit:g} s, of {len(rows)} |", "| --- | --- |"]
    lines += [f"| {tool} | {len(solved(rows, tool))} |" for tool in tools]
    hard = [(row, peer) for row in rows if (peer := row.fastest_peer()) is not None and peer > HARD]
    lines += [
        "",
        f"Speed against the faster peer, on the {len(hard)} inputs where that takes over {1000 * HARD:g} ms:",
        "",
    ]
    for tool in [OURS, ONE_THREAD] if hard else []:
        ratios = [peer / (row.results[tool].seconds or limit) for row, peer in hard]
        mean, spread = statistics.geometric_mean(ratios), f"from {min(ratios):.2f} to {max(ratios):.0f}"
        lines.append(f"- {tool}: {mean:.1f} times by geometric mean, {spread}")
    lines += ["", "Times are in milliseconds. Where cover-filter has no proof, its bounds stand in their place.", ""]
    lines += ["| input | naive | states | " + " | ".join(tools) + " | phases |", "| --- " * (len(tools) + 4) + "|"]
    for row in rows:
        longest = max(row.report["phases"].values())
        phases = ", ".join(
            f"{name} {1000 * seconds:.1f}" for name, seconds in row.report["phases"].items() if seconds > longest / 20
        )
        cells = [
            row.name,
            row.report["naive_states"],
            row.report["states"],
            *(cell(row.results.get(tool)) for tool in tools),
            phases,
        ]
        lines.append("| " + " | ".join(map(str, cells)) + " |")
    return "\n".join(lines) + "\n"


def solved(rows: list[Row], tool: str) -> list[float]:
    return sorted(seconds for row in rows if tool in row.results and (seconds := row.results[tool].seconds) is not None)


def plot(rows: list[Row], tools: list[str], limit: float, file: Path) -> None:
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for tool, colour, style in zip(
        tools, ["#0072b2", "#56b4e9", "#009e73", "#e69f00"], ["-", "--", "-.", ":"], strict=False
    ):
        times = solved(rows, tool)
        axes.step(
            [*times, limit], [*range(1, len(times) + 1), len(times)], style, where="post", color=colour, label=tool
        )
    axes.set(xscale="log", xlabel="seconds", ylabel=f"inputs proved, of {len(rows)}")
    axes.legend(loc="lower right")
    figure.savefig(file, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench minimise", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="inputs (*.yaml, at any depth), besides the two families")
    parser.add_argument("--memin", type=Path, metavar="PROGRAM", help="a MeMin executable")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument(
        "--quick", action="store_true", help="run nothing else on an input that cover-filter cannot prove"
    )
    parser.add_argument("--out", type=Path, default=Path("target/bench"), metavar="FOLDER")
    arguments = parser.parse_args()
    if arguments.folder is not None and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    tools, rows = [OURS, ONE_THREAD, "Spot", *["MeMin"] * bool(arguments.memin)], []
    with tempfile.TemporaryDirectory() as generated:
        found = sorted(arguments.folder.rglob("*.yaml")) if arguments.folder else []
        inputs = {str(file.relative_to(arguments.folder).with_suffix("")): file for file in found}
        for name, document in families.every_member().items():
            inputs[f"families/{name}"] = Path(generated, name)
            inputs[f"families/{name}"].write_text(json.dumps(document))
        for name, file in inputs.items():
            rows.append(measure(name, file, arguments))
            print(name, *(cell(rows[-1].results.get(tool)) for tool in tools), sep="\t", file=sys.stderr, flush=True)
    arguments.out.mkdir(parents=True, exist_ok=True)
    (arguments.out / "minimise.md").write_text(table(rows, tools, arguments.time_limit))
    plot(rows, tools, arguments.time_limit, arguments.out / "minimise.svg")
    print(f"wrote minimise.md and minimise.svg in {arguments.out}")


if __name__ == "__main__":
    main()
