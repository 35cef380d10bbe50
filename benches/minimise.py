"""Runs cover-filter, MeMin and Spot side by side, and writes the rows, a summary and a plot."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import families
import peers
import summary
from peers import Result
from summary import MEMIN, ONE_THREAD, SPOT, TWO_THREADS, Results

CORPUS = Path(__file__).resolve().parents[1] / "corpus"
COLUMNS = ["input", "tool", "seconds", "lower", "upper", "remark"]


@dataclass
class Runner:
    #: The description or filter of each input, and its naive filter as JSON.
    files: dict[str, Path]
    naive_files: dict[str, Path]
    limit: float
    memin: Path | None

    def run(self, name: str, tool: str) -> Result:
        if tool in (ONE_THREAD, TWO_THREADS):
            return ours(self.files[name], self.limit, threads=1 if tool == ONE_THREAD else 2)
        naive = json.loads(self.naive_files[name].read_text())["filter"]
        if tool == MEMIN and self.memin is not None:
            return peers.memin(self.memin.resolve(), naive, self.limit)
        return peers.spot(naive, self.limit)

    def median(self, name: str, tool: str) -> Result:
        """A run of under a second is made three times."""
        first = self.run(name, tool)
        if first.seconds is None or first.seconds > 1:
            return first
        runs = [first, self.run(name, tool), self.run(name, tool)]
        return sorted(runs, key=lambda result: result.seconds or float("inf"))[1]


def ours(file: Path, limit: float, threads: int) -> Result:
    command = ["cover-filter", "minimize", str(file), "--json", f"--time-limit={limit}", f"--threads={threads}"]
    # Into a file, as MeMin writes its result: a pipe would add the time that Python takes to read it.
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        subprocess.run(command, stdout=output, stderr=subprocess.DEVNULL, check=True)
        seconds = time.perf_counter() - started
        output.seek(0)
        report = json.load(output)
    if report["optimal"]:
        return Result.proved(seconds, report["states"])
    return Result(None, report["lower_bound"], report["states"], "timeout")


def find_inputs(folder: Path, scratch: Path) -> tuple[dict[str, Path], dict[str, Path]]:
    """Each input's file, and that of its naive filter. One that has no naive filter is left out."""
    found = {str(file.relative_to(folder).with_suffix("")): file for file in sorted(folder.rglob("*.yaml"))}
    if folder.samefile(CORPUS):
        for name, document in families.every_member().items():
            found[f"families/{name}"] = scratch / name
            (scratch / name).write_text(json.dumps(document))

    naive_files = {}
    for number, (name, file) in enumerate(found.items()):
        naive = scratch / f"{number}.json"
        command = ["cover-filter", "naive", str(file), "--json", "--output", str(naive)]
        ended = subprocess.run(command, capture_output=True, text=True, check=False)
        if ended.returncode == 0:
            naive_files[name] = naive
        else:
            print(f"left out: {ended.stderr.strip()}", file=sys.stderr)
    return {name: found[name] for name in naive_files}, naive_files


def read_rows(file: Path) -> Results:
    with file.open() as table:
        return {
            (row["input"], row["tool"]): Result(
                float(row["seconds"]) if row["seconds"] else None,
                int(row["lower"]) if row["lower"] else None,
                int(row["upper"]) if row["upper"] else None,
                row["remark"],
            )
            for row in csv.DictReader(table, delimiter="\t")
        }


def write_rows(results: Results, file: Path) -> None:
    """Replaces the file in one step, so that a run can be ended at any time."""
    draft = file.with_suffix(".new")
    with draft.open("w") as table:
        writer = csv.writer(table, delimiter="\t", lineterminator="\n")
        writer.writerow(COLUMNS)
        for (name, tool), result in sorted(results.items()):
            seconds = None if result.seconds is None else f"{result.seconds:.5f}"
            writer.writerow([name, tool, seconds, result.lower, result.upper, result.remark])
    draft.replace(file)


def measure(runner: Runner, tools: list[str], results: Results, file: Path) -> None:
    """Adds to `results`, and to `file`, all that they lack."""

    def missing() -> list[tuple[str, str]]:
        return [(name, tool) for name in runner.files for tool in tools if (name, tool) not in results]

    def record(job: tuple[str, str], result: Result) -> None:
        results[job] = result
        write_rows(results, file)
        print(*job, result.remark or f"{result.seconds:.3f} s", sep="\t", file=sys.stderr, flush=True)

    # Most of the time goes into runs that never finish. So those of one thread are first tried two at a time.
    jobs = [job for job in missing() if job[1] != TWO_THREADS]
    with ThreadPoolExecutor(min(2, len(os.sched_getaffinity(0)))) as pool:
        for job, result in zip(jobs, pool.map(lambda job: runner.run(*job), jobs), strict=True):
            if result.seconds is None:
                record(job, result)

    for job in missing():
        record(job, runner.median(*job))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench minimise", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=CORPUS, help="*.yaml at any depth; by default corpus/")
    parser.add_argument("--memin", type=Path, metavar="PROGRAM", help="a MeMin executable")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--resume", action="store_true", help="keep the rows of an earlier run with the same flags")
    parser.add_argument("--out", type=Path, default=Path("target/bench"), metavar="FOLDER")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if not 0 < arguments.time_limit < float("inf"):
        parser.error("--time-limit must be a number of seconds above 0")
    if arguments.memin is not None and not peers.is_a_program(arguments.memin):
        parser.error(f"{arguments.memin} is not a program")

    tools = [TWO_THREADS, ONE_THREAD, *([MEMIN] if arguments.memin else []), SPOT]
    arguments.out.mkdir(parents=True, exist_ok=True)
    rows = arguments.out / "benchmark.tsv"
    results = read_rows(rows) if arguments.resume and rows.exists() else {}
    with tempfile.TemporaryDirectory() as scratch:
        files, naive_files = find_inputs(arguments.folder, Path(scratch))
        if not files:
            parser.error(f"{arguments.folder} has no *.yaml file with a naive filter")
        measure(Runner(files, naive_files, arguments.time_limit, arguments.memin), tools, results, rows)

    report = summary.Summary(results, list(files), tools, arguments.time_limit)
    (arguments.out / "summary.md").write_text(report.text())
    report.plot(arguments.out / "solved.svg")
    print(f"wrote benchmark.tsv, summary.md and solved.svg in {arguments.out}")
    if disputed := report.disputed():
        sys.exit(f"the tools' bounds contradict each other on {', '.join(disputed)}")


if __name__ == "__main__":
    main()
