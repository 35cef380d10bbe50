"""The tables and the plot that sum up a run of minimise.py."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from matplotlib import pyplot
from peers import Result

TWO_THREADS, ONE_THREAD, MEMIN, SPOT = "cover-filter, 2 threads", "cover-filter, 1 thread", "MeMin", "Spot"
OURS = (TWO_THREADS, ONE_THREAD)
#: In seconds. Ratios count the inputs that take a peer longer than the first, and losses those over the second.
HARD, NOTICEABLE = 0.05, 0.02

#: By input and tool.
Results = dict[tuple[str, str], Result]


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [head, ["---"] * len(head), *rows])


def rounded(ratio: float) -> str:
    return f"{ratio:.1f}" if ratio < 10 else f"{ratio:.0f}"


@dataclass
class Summary:
    results: Results
    inputs: list[str]
    tools: list[str]
    limit: float

    def text(self) -> str:
        parts = {
            f"Proved in {self.limit:g} s": self.proved(),
            f"Speed, where the peer finishes and needs over {1000 * HARD:g} ms": self.speed(),
            f"Losses, where a peer needs over {1000 * NOTICEABLE:g} ms": self.losses(),
            "Bounds, where a proof is missing": self.open_inputs(),
        }
        return "\n".join(f"## {title}\n\n{part}" for title, part in parts.items())

    def peers(self) -> list[str]:
        return [tool for tool in self.tools if tool not in OURS]

    def families(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.inputs:
            if folder := name.rpartition("/")[0]:
                found.setdefault(folder, []).append(name)
        return found | {"all": self.inputs}

    def times(self, tool: str, names: list[str]) -> dict[str, float]:
        """Of those that `tool` proves."""
        return {name: seconds for name in names if (seconds := self.results[name, tool].seconds) is not None}

    def proved(self) -> str:
        def cell(tool: str, names: list[str]) -> str:
            remarks = [self.results[name, tool].remark for name in names]
            asides = [f"{remarks.count(remark)} {remark}" for remark in ("n/a", "crash") if remark in remarks]
            return str(len(self.times(tool, names))) + (f" ({', '.join(asides)})" if asides else "")

        rows = (
            [family, str(len(names)), *(cell(tool, names) for tool in self.tools)]
            for family, names in self.families().items()
        )
        return table(["family", "inputs", *self.tools], rows)

    def speed(self) -> str:
        """Geometric means. A run of ours with no proof counts as the time limit."""

        def cell(tool: str, theirs: dict[str, float]) -> str:
            ratios = [seconds / (self.results[name, tool].seconds or self.limit) for name, seconds in theirs.items()]
            spread = f" ({rounded(min(ratios))} to {rounded(max(ratios))})" if len(ratios) > 1 else ""
            return f"{rounded(statistics.geometric_mean(ratios))} times{spread}"

        rows = []
        for peer in self.peers():
            for family, names in self.families().items():
                if hard := {name: seconds for name, seconds in self.times(peer, names).items() if seconds > HARD}:
                    rows.append([peer, family, str(len(hard)), *(cell(tool, hard) for tool in OURS)])
        return table(["against", "family", "inputs", *OURS], rows)

    def losses(self) -> str:
        def is_lost(name: str) -> bool:
            slower = max(self.results[name, tool].seconds or self.limit for tool in OURS)
            return any(NOTICEABLE < (self.results[name, peer].seconds or 0) < slower for peer in self.peers())

        rows = [self.row(name, self.tools) for name in self.inputs if is_lost(name)]
        return table(["input", *self.tools], rows) if rows else "None.\n"

    def open_inputs(self) -> str:
        names = [name for name in self.inputs if any(self.results[name, tool].seconds is None for tool in OURS)]
        return table(["input", *OURS], (self.row(name, OURS) for name in names))

    def row(self, name: str, tools: Iterable[str]) -> list[str]:
        def cell(result: Result) -> str:
            if result.seconds is not None:
                return f"{result.upper}, proved in {result.seconds:.3f} s"
            return result.remark if result.upper is None else f"{result.lower} to {result.upper}"

        return [name, *(cell(self.results[name, tool]) for tool in tools)]

    def disputed(self) -> list[str]:
        """The inputs on which one tool's filter is below another's bound."""

        def is_disputed(name: str) -> bool:
            results = [self.results[name, tool] for tool in self.tools]
            return max(each.lower or 0 for each in results) > min(each.upper for each in results if each.upper)

        return [name for name in self.inputs if is_disputed(name)]

    def plot(self, file: Path) -> None:
        pyplot.rcParams["svg.fonttype"] = "none"
        figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
        looks = [("#0072b2", "-"), ("#56b4e9", "--"), ("#e69f00", ":"), ("#009e73", "-.")]
        for tool, (colour, style) in zip(self.tools, looks, strict=False):
            times = sorted(self.times(tool, self.inputs).values())
            counts = [*range(1, len(times) + 1), len(times)]
            axes.step([*times, self.limit], counts, style, where="post", color=colour, label=tool)
        axes.set(xscale="log", xlabel="seconds", ylabel=f"inputs proved, of {len(self.inputs)}")
        axes.legend(loc="lower right")
        figure.savefig(file, metadata={"Date": None, "Creator": None})
