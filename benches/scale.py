"""How reading, synthesis and a two-second search grow with the number of regions."""

import json
import subprocess
import tempfile
import time
from pathlib import Path

import worlds


def main() -> None:
    print(
        "| regions | naive states | read | synthesis | per region | states | whole command | memory |\n"
        + "| --- " * 8
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for regions in (1_000, 10_000, 100_000):
            file = worlds.write(worlds.campus(regions, readings=64), Path(folder, "campus.yaml"))
            started = time.perf_counter()
            command = [
                "/usr/bin/time",
                "--format=%M",
                "cover-filter",
                "minimize",
                str(file),
                "--time-limit=2",
                "--json",
                "--phases",
            ]
            ended = subprocess.run(command, capture_output=True, text=True, check=True)
            seconds, report = time.perf_counter() - started, json.loads(ended.stdout)
            read, synthesis = report["phases"]["read"], report["phases"]["synthesis"]
            print(
                f"| {regions:,} | {report['naive_states']:,} | {1e3 * read:.1f} ms | {1e3 * synthesis:.1f} ms "
                f"| {1e6 * (read + synthesis) / regions:.1f} µs | {report['states']:,} | {seconds:.2f} s "
                f"| {int(ended.stderr.split()[-1]) / 1024:.0f} MB |"
            )


if __name__ == "__main__":
    main()
