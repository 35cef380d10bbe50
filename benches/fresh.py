"""Draws inputs from a seed, and times cover-filter beside MeMin on those that take MeMin between 50 ms and 10 s."""

import argparse
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

import draw
import minimise
import peers
from summary import HARD, MEMIN, OURS, Results, Summary, rounded, table

LIMIT = 10
#: MeMin's time varies a little, so this many more are drawn than are wanted.
SPARE = 0.2
#: Of each family: those that MeMin does not finish and `scripts/bench techniques` gets, and the large ones.
HARD_INPUTS, LARGE_INPUTS = 5, 5


def write_input(family: str, number: int, seed: int, folder: Path) -> Path:
    generate = (draw.TIMED | draw.LARGE)[family]
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / f"{number}.yaml"
    file.write_text(draw.as_yaml(generate(Random(f"{seed} {family} {number}"))))
    return file


def draw_family(family: str, count: int, seed: int, memin: Path, inputs: Path) -> None:
    """MeMin alone decides which inputs are kept. An earlier call's are used again."""
    kept, hard = inputs / family, inputs / f"{family}, hard"
    first = 1 + max((int(file.stem) for file in kept.glob("*.yaml")), default=-1)
    for number in itertools.count(first):
        if len(list(kept.glob("*.yaml"))) >= count:
            return

        with tempfile.TemporaryDirectory() as scratch:
            file = write_input(family, number, seed, Path(scratch))
            naive = json.loads(subprocess.check_output(["cover-filter", "naive", file, "--json"]))["filter"]
        seconds = peers.memin_work(memin, naive, LIMIT)
        print(family, number, f"{seconds:.3f} s", sep="\t", file=sys.stderr, flush=True)

        if HARD <= seconds < LIMIT:
            write_input(family, number, seed, kept)
        elif seconds >= LIMIT and len(list(hard.glob("*.yaml"))) < HARD_INPUTS:
            write_input(family, number, seed, hard)


def time_family(family: str, memin: Path, inputs: Path) -> Results:
    """Each input is given to the tools one after the other, so that they meet the same machine."""
    with tempfile.TemporaryDirectory() as scratch:
        runner = minimise.Runner(*minimise.find_inputs(inputs / family, Path(scratch)), LIMIT, memin)
        return {
            (f"{family}/{name}", tool): runner.median(name, tool) for name in runner.files for tool in (MEMIN, *OURS)
        }


def speed_table(results: Results) -> str:
    """A run of ours with no proof counts as the time limit."""

    def cells(theirs: dict[str, float], tool: str) -> list[str]:
        ratios = [seconds / (results[name, tool].seconds or LIMIT) for name, seconds in theirs.items()]
        lower, _, upper = statistics.quantiles(ratios)
        spread = f"{rounded(lower)} to {rounded(upper)}, {rounded(min(ratios))}, {sum(ratio < 4 for ratio in ratios)}"
        return [f"**{rounded(statistics.geometric_mean(ratios))}**", spread]

    rows = []
    times = {name: result.seconds for (name, tool), result in results.items() if tool == MEMIN and result.seconds}
    for family in draw.TIMED:
        theirs = {name: seconds for name, seconds in times.items() if name.startswith(f"{family}/") and seconds >= HARD}
        if len(theirs) > 1:
            typical = f"{1000 * statistics.geometric_mean(theirs.values()):.0f} ms"
            rows.append([family, str(len(theirs)), typical, *(cell for tool in OURS for cell in cells(theirs, tool))])
    spread = "middle half, least, under 4"
    return table(["family", "inputs", "MeMin", "2 threads", spread, "1 thread", spread], rows)


def large_row(family: str, seed: int, inputs: Path) -> list[str]:
    reports, megabytes = [], []
    for number in range(LARGE_INPUTS):
        file = write_input(family, number, seed, inputs / ("campuses" if family == "campuses" else f"halls/{family}"))
        command = ["/usr/bin/time", "--format=%M", "cover-filter", "minimize", str(file), "--json", "--threads=2"]
        ended = subprocess.run(command, capture_output=True, text=True, check=True)
        # The figures come before the filter, which may be 100 MB.
        reports.append(json.loads(ended.stdout.partition(', "filter"')[0] + "}"))
        megabytes.append(int(ended.stderr.split()[-1]) / 1024)

    counts = [", ".join(str(report[key]) for report in reports) for key in ("naive_states", "states", "lower_bound")]
    return [family, *counts, f"{max(report['seconds'] for report in reports):.3f} s", f"{max(megabytes):.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench fresh", description=__doc__)
    parser.add_argument("--seed", type=int, required=True, help="one seed always draws the same inputs")
    parser.add_argument("--memin", type=Path, required=True, metavar="PROGRAM", help="a MeMin executable")
    parser.add_argument("--count", type=int, default=30, help="the fewest inputs of each family; 30 by default")
    parser.add_argument("--draw-only", action="store_true", help="time nothing; this part may share the machine")
    parser.add_argument(
        "--out", type=Path, default=Path("target/bench"), metavar="FOLDER", help="target/bench by default"
    )
    arguments = parser.parse_args()
    if not peers.is_a_program(arguments.memin):
        parser.error(f"{arguments.memin} is not a program")
    if arguments.count < 2:
        parser.error("--count must be at least 2")

    memin, inputs = arguments.memin.resolve(), arguments.out / f"seed{arguments.seed}"
    for family in draw.TIMED:
        draw_family(family, round(arguments.count * (1 + SPARE)), arguments.seed, memin, inputs)
    if arguments.draw_only:
        return

    results = {key: result for family in draw.TIMED for key, result in time_family(family, memin, inputs).items()}
    minimise.write_rows(results, inputs / "times.tsv")
    print(speed_table(results))
    head = ["family", "naive states", "states", "lower bound", "longest time", "most memory"]
    print(table(head, (large_row(family, arguments.seed, inputs) for family in draw.LARGE)))

    names = sorted({name for name, _ in results})
    if disputed := Summary(results, names, [MEMIN, *OURS], LIMIT).disputed():
        sys.exit(f"the tools' bounds contradict each other on {', '.join(disputed)}")


if __name__ == "__main__":
    main()
