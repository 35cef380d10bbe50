"""Runs MeMin and Spot on a filter. Both take Mealy machines, so an extra input asks each state for its output."""

import functools
import json
import math
import operator
import os
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Filter = dict[str, Any]
#: Seconds that Spot may take to load and to build its machine, which are not counted.
SET_UP = 20


@dataclass
class Result:
    #: None unless the minimum was found and proved.
    seconds: float | None
    #: The proved bound, and the size of the best filter. A peer gives neither unless it finishes.
    lower: int | None = None
    upper: int | None = None
    remark: str = "timeout"

    @staticmethod
    def proved(seconds: float, states: int) -> "Result":
        return Result(seconds, states, states, "")


def alphabets(filter_: Filter) -> tuple[list[str], list[str]]:
    states = filter_["states"].values()
    return sorted({seen for state in states for seen in state["next"]}), sorted(
        {each for state in states for each in state["outputs"]}
    )


def bits(number: int, count: int) -> str:
    """`number` in as many binary digits as `count` values need."""
    return f"{number:0{max(1, (count - 1).bit_length())}b}"


def kiss(filter_: Filter) -> str | None:
    """None if some state accepts several outputs but not all, which KISS cannot say."""
    observations, outputs = alphabets(filter_)
    number = {name: index for index, name in enumerate(filter_["states"])}
    inputs, anything = len(observations) + 1, "-" * len(bits(0, len(outputs)))
    lines = [f".i {len(bits(0, inputs))}", f".o {len(anything)}", f".r s{number[filter_['initial']]}"]
    for name, state in filter_["states"].items():
        if 1 < len(state["outputs"]) < len(outputs):
            return None
        output = bits(outputs.index(state["outputs"][0]), len(outputs)) if len(state["outputs"]) == 1 else anything
        lines.append(f"{bits(inputs - 1, inputs)} s{number[name]} s{number[name]} {output}")
        lines += [
            f"{bits(observations.index(seen), inputs)} s{number[name]} s{number[to]} {anything}"
            for seen, to in state["next"].items()
        ]
    return "\n".join(lines) + "\n"


def is_a_program(path: Path) -> bool:
    return path.is_file() and os.access(path, os.X_OK)


def memin(program: Path, filter_: Filter, limit: float) -> Result:
    """Times the whole process."""
    if (text := kiss(filter_)) is None:
        return Result(None, remark="n/a")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.kiss").write_text(text)
        started = time.perf_counter()
        # With a `timeout`, Python would poll for the exit, and that would add a millisecond to MeMin's time.
        with subprocess.Popen([program, "input.kiss"], cwd=folder, stdout=subprocess.DEVNULL) as process:
            alarm = threading.Timer(limit, process.kill)
            alarm.start()
            status = process.wait()
            seconds = time.perf_counter() - started
            alarm.cancel()
        if status != 0:
            return Result(None, remark="timeout" if seconds >= limit else "crash")
        lines = Path(folder, "result.kiss").read_text().splitlines()
    return Result.proved(seconds, len({line.split()[1] for line in lines if line[:1] in ("0", "1", "-")}))


def memin_work(program: Path, filter_: Filter, limit: int) -> float:
    """The processor's seconds for MeMin, which a busy machine hardly changes. Infinite past the `limit`."""
    if (text := kiss(filter_)) is None:
        return math.inf
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.kiss").write_text(text)
        with subprocess.Popen([program, "input.kiss"], cwd=folder, stdout=subprocess.DEVNULL) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
            _, status, usage = os.wait4(process.pid, 0)
    return usage.ru_utime + usage.ru_stime if status == 0 else math.inf


def spot(filter_: Filter, limit: float) -> Result:
    """Times the call to `minimize_mealy` alone, in a process that an alarm ends at the limit."""
    command, text = [sys.executable, __file__, str(limit)], json.dumps(filter_)
    try:
        ended = subprocess.run(command, input=text, capture_output=True, text=True, timeout=limit + SET_UP, check=False)
    except subprocess.TimeoutExpired:
        return Result(None)
    if ended.returncode == 0:
        return Result.proved(*json.loads(ended.stdout))
    return Result(None, remark="timeout" if ended.returncode == -signal.SIGALRM else "crash")


def run_spot(filter_: Filter, limit: float) -> tuple[float, int]:
    import spot  # noqa: PLC0415  Only the child process loads it.
    from spot import buddy  # noqa: PLC0415

    observations, outputs = alphabets(filter_)
    machine = spot.make_twa_graph()

    def codes(prefix: str, count: int) -> tuple[list[Any], Any]:
        variables = [machine.register_ap(f"{prefix}{bit}") for bit in range(len(bits(0, count)))]

        def cube(digits: str) -> Any:
            literals = [
                (buddy.bdd_ithvar if digit == "1" else buddy.bdd_nithvar)(each)
                for each, digit in zip(variables, digits, strict=True)
            ]
            return functools.reduce(operator.and_, literals)

        return [cube(bits(value, count)) for value in range(count)], cube("1" * len(variables))

    (*seen_codes, probe), _ = codes("i", len(observations) + 1)
    output_codes, all_outputs = codes("o", len(outputs))
    number = {name: machine.new_state() for name in filter_["states"]}
    machine.set_init_state(number[filter_["initial"]])
    for name, state in filter_["states"].items():
        accepted = functools.reduce(operator.or_, [output_codes[outputs.index(each)] for each in state["outputs"]])
        machine.new_edge(number[name], number[name], probe & accepted)
        for seen, target in state["next"].items():
            machine.new_edge(number[name], number[target], seen_codes[observations.index(seen)])
    spot.set_synthesis_outputs(machine, all_outputs)
    machine = spot.split_2step(machine, all_outputs, False)
    spot.set_synthesis_outputs(machine, all_outputs)
    signal.setitimer(signal.ITIMER_REAL, limit)
    started = time.perf_counter()
    smallest = spot.minimize_mealy(machine, -1)
    seconds = time.perf_counter() - started
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds, spot.unsplit_mealy(smallest).num_states()


if __name__ == "__main__":
    print(json.dumps(run_spot(json.load(sys.stdin), float(sys.argv[1]))))
