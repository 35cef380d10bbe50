"""What faults buy and cost on the sites, how quickly their filters are built or refused, and format 1's speed."""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path

import worlds

CORPUS = Path(__file__).resolve().parents[1] / "corpus"
SITES = sorted((CORPUS / "sites").glob("*.yaml"))
LARGE = CORPUS / "sites/large"
FAULTS = ("missed", "misread", "spurious")
MOVES = 100_000
REPEATS = 7


def cost_of(*command: str | Path) -> tuple[int, float, float]:
    """The exit status, processor seconds and megabytes of a command."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def seconds_to_list(program: str, file: Path) -> float:
    status, seconds, _ = cost_of(program, "naive", file)
    if status != 0:
        raise SystemExit(f"{program} could not list {file}")
    return seconds


def assess(file: Path, faults: list[str]) -> dict[str, int]:
    command = ["cover-filter", "assess", str(file), "--json", f"--moves={MOVES}", *(f"--{key}=1%" for key in faults)]
    return dict(json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["counts"])


def tolerance(folder: Path) -> None:
    print(f"Of {MOVES:,} moves a site, with each declared fault at 1%: without `faults`, and with.\n")
    print("| site | forbidden | lost | cautious |\n" + "| --- " * 4 + "|")
    costs, rows = ("forbidden", "lost", "cautious"), []
    for site in SITES:
        description = worlds.read(site)
        declared = [key for key, value in description.pop("faults", {}).items() if key in FAULTS and value != "false"]
        if declared:
            trusting = worlds.write(description, folder / "trusting.yaml")
            before, after = assess(trusting, declared), assess(site, declared)
            rows.append((before, after))
            print(f"| {site.stem} | " + " | ".join(f"{before[cost]:,}, {after[cost]:,}" for cost in costs) + " |")

    print()
    for cost in costs:
        before_sum, after_sum = (sum(row[side][cost] for row in rows) for side in (0, 1))
        shares = " and ".join(f"{count / (MOVES * len(rows)):.3%}" for count in (before_sum, after_sum))
        ratio = before_sum / max(after_sum, 1)
        print(f"{cost}, over {len(rows)} sites: {before_sum:,} and {after_sum:,} ({shares}), a ratio of {ratio:.2f}")


def listing() -> None:
    seconds, site = max((seconds_to_list("cover-filter", site), site) for site in SITES)
    print(f"\nThe slowest naive filter of a site, as a whole command: {seconds:.3f} s ({site.stem})")
    for site in sorted(LARGE.glob("*.yaml")):
        status, seconds, megabytes = cost_of("cover-filter", "naive", site)
        print(f"{site.stem}: {'listed' if status == 0 else 'refused'} in {seconds:.2f} s and {megabytes:.0f} MB")


def explosions(folder: Path) -> None:
    campus = worlds.campus(10_000, readings=1000)
    tags = {**campus, "faults": dict.fromkeys(FAULTS, True)}
    many = worlds.campus(20)
    sensors = {f"s{index}": worlds.campus(20, seed=index)["sensor_model"] | {"kind": "sampled"} for index in range(40)}
    crowd = {"environment": many["environment"], "sensors": sensors, "faults": dict.fromkeys(FAULTS, True)}
    for label, description in [("10,000 rooms, 1,000 symbols", tags), ("20 rooms, 40 sampled sensors", crowd)]:
        status, seconds, megabytes = cost_of("cover-filter", "naive", worlds.write(description, folder / "large.yaml"))
        print(
            f"{label}, every fault: {'listed' if status == 0 else 'refused'} in {seconds:.2f} s and {megabytes:.0f} MB"
        )


def format_1(release: str, folder: Path) -> None:
    large = worlds.write(worlds.campus(100_000, readings=64), folder / "campus_100000rooms.yaml")
    print(f"\nListing the naive filter, as a share of the release's processor time (the best of {REPEATS} each):")
    for file in [*sorted((CORPUS / "campuses").glob("*.yaml")), large]:
        turns = [[seconds_to_list(program, file) for program in ("cover-filter", release)] for _ in range(REPEATS)]
        ours, theirs = (min(times) for times in zip(*turns, strict=True))
        print(f"{file.stem}: {ours / theirs:.2f} ({1e3 * ours:.1f} ms)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="PROGRAM", help="an earlier cover-filter, to compare with on format 1")
    release = parser.parse_args().release
    with tempfile.TemporaryDirectory() as folder:
        tolerance(Path(folder))
        listing()
        explosions(Path(folder))
        if release:
            format_1(release, Path(folder))


if __name__ == "__main__":
    main()
