"""The two families on which Zhang and Shell measure growth, built from the paper's description of them."""

from typing import Any

Document = dict[str, Any]


def rows(count: int, length: int) -> Document:
    """Rows of states, each row with an output of its own. Two last states accept the output of any row."""
    colours = [f"colour{row}" for row in range(count)]
    states: Document = {
        "start": {"outputs": ["start"], "next": {f"to{row}": f"s{row}_0" for row in range(count)}},
        "left": {"outputs": colours},
        "right": {"outputs": colours},
    }
    for row in range(count):
        for place in range(length):
            onward, aside = ("b", "c") if place % 2 == 0 else ("c", "b")
            following = {"a": "left" if place % 3 else "right", onward: f"s{row}_{(place + 1) % length}"}
            states[f"s{row}_{place}"] = {
                "outputs": [colours[row]],
                "next": following | ({aside: "left"} if place == 0 else {}),
            }
    return {"filter": {"initial": "start", "states": states}}


def grid(side: int) -> Document:
    """A robot starts in a corner, moves to adjacent cells and senses only its row: is it at an exit?

    The paper places its exits only in a figure. Here the outer ones are the first cell of the last row
    and the far corner, and the inner ones are on the diagonal, so the far corner has both.
    """
    last = side - 1

    def outputs(row: int, column: int) -> list[str]:
        return ["inner"] * (row == column > 0) + ["outer"] * (row == last and column in (0, last)) or ["none"]

    def following(row: int, column: int) -> dict[str, list[str]]:
        beside = [f"c{row}_{other}" for other in (column - 1, column + 1) if 0 <= other < side]
        return {f"row{row}": beside} | {
            f"row{other}": [f"c{other}_{column}"] for other in (row - 1, row + 1) if 0 <= other < side
        }

    cells = [(row, column) for row in range(side) for column in range(side)]
    states = {
        f"c{row}_{column}": {"outputs": outputs(row, column), "next": following(row, column)} for row, column in cells
    }
    return {"filter": {"initial": "c0_0", "states": states}}


def every_member() -> dict[str, Document]:
    members = {f"rows{count}x{length}": rows(count, length) for count in (4, 5, 6) for length in (4, 5, 6)}
    return members | {f"grid{side:02}": grid(side) for side in range(6, 17, 2)}
