"""Draws random inputs of each family. The sizes are those at which MeMin mostly needs between 50 ms and 10 s."""

import itertools
import math
from collections.abc import Callable
from random import Random
from typing import Any

Document = dict[str, Any]
Door = tuple[str, str]


def doors_of(rooms: int, chance: Random) -> list[Door]:
    """Rooms on a square grid, joined by a random tree and about a sixth of the other neighbours."""
    width = math.ceil(math.sqrt(rooms))
    neighbours = [(room, room + 1) for room in range(rooms - 1) if (room + 1) % width]
    neighbours += [(room, room + width) for room in range(rooms - width)]
    chance.shuffle(neighbours)

    wing, doors = list(range(rooms)), []
    for first, second in neighbours:
        if wing[first] != wing[second] or chance.random() < 0.15:
            doors.append((first, second))
            kept, joined = wing[first], wing[second]
            wing = [kept if each == joined else each for each in wing]
    return [(f"r{first}", f"r{second}") for first, second in sorted(doors)]


def sensor(kind: str, symbols: int, rooms: list[str], doors: list[Door], chance: Random) -> Document:
    if kind == "crossing":
        crossings = [{"between": list(door), "emits": f"t{chance.randrange(symbols)}"} for door in doors]
        return {"kind": kind, "crossings": crossings}

    def reading() -> int | list[int]:
        wavers = kind == "sampled" and chance.random() < 0.15
        return chance.sample(range(symbols), 2) if wavers else chance.randrange(symbols)

    return {"kind": kind, "readings": {room: reading() for room in rooms}}


def plan(kind: str, symbols: int, rooms: int, chance: Random) -> Document:
    """A floor plan with one sound sensor. Rooms that the sensor cannot tell apart share a mode."""
    names, doors = [f"r{room}" for room in range(rooms)], doors_of(rooms, chance)
    model = sensor(kind, symbols, names, doors, chance)
    free_share = 0.67 if kind == "change" else 0.43
    regions = {
        name: {} if chance.random() < free_share else {"modes": [chance.choice(["drive", "fly"])]} for name in names
    }
    for belief in beliefs(model, doors):
        restricted = [room for room in belief if regions[room]]
        if len({regions[room]["modes"][0] for room in restricted}) > 1:
            kept = regions[chance.choice(restricted)]
            regions |= {room: {} for room in restricted if regions[room] != kept}

    connections = [list(door) for door in doors]
    environment = {"modes": ["drive", "fly"], "start": ["r0"], "regions": regions, "connections": connections}
    return {"environment": environment, "sensor_model": model}


def beliefs(model: Document, doors: list[Door]) -> list[list[str]]:
    """The first few thousand sets of rooms that a sound sensor may leave open."""
    exits: dict[str, list[tuple[Any, str]]] = {}
    for number, door in enumerate(doors):
        for source, target in (door, door[::-1]):
            if model["kind"] == "crossing":
                symbol = model["crossings"][number]["emits"]
            else:
                before, after = model["readings"][source], model["readings"][target]
                symbol = after if model["kind"] == "level" else (after > before) - (after < before)
            exits.setdefault(source, []).append((symbol, target))

    found = [["r0"]]
    seen: set[tuple[str, ...]] = {("r0",)}
    for belief in itertools.islice(found, 5000):
        following: dict[Any, set[str]] = {}
        for symbol, target in (each for room in belief for each in exits[room]):
            following.setdefault(symbol, set()).add(target)
        for rooms in map(sorted, following.values()):
            if tuple(rooms) not in seen:
                seen.add(tuple(rooms))
                found.append(rooms)
    return found


def floor(chance: Random) -> Document:
    kinds = [("level", 6, 75, 105), ("level", 12, 85, 115), ("crossing", 12, 90, 120), ("change", 5, 60, 100)]
    kind, symbols, fewest_rooms, most_rooms = chance.choice(kinds)
    return plan(kind, symbols, chance.randint(fewest_rooms, most_rooms), chance)


def campus(chance: Random) -> Document:
    return plan(chance.choice(["level", "crossing"]), 12, 400, chance)


def site(chance: Random) -> Document:
    """A building with speed zones in a fifth of its rooms, and one or two sensors, which mostly have faults."""
    all_faults = ["missed", "misread", "spurious"]
    faults, sensors, rooms = chance.choice(
        [
            (all_faults, [("crossing", 8)], 12),
            (all_faults, [("level", 12)], 16),
            (all_faults, [("sampled", 12)], 20),
            (["misread"], [("crossing", 12)], 20),
            (["misread"], [("level", 12)], 20),
            (["missed"], [("crossing", 8)], 12),
            (["missed"], [("crossing", 12)], 20),
            (["missed"], [("crossing", 40)], 40),
            (["missed"], [("level", 24)], 40),
            (["missed"], [("level", 6), ("crossing", 6)], 12),
            ([], [("sampled", 4), ("crossing", 3)], 20),
            ([], [("sampled", 6), ("sampled", 6)], 50),
        ]
    )
    names, doors = [f"r{room}" for room in range(rooms)], doors_of(rooms, chance)
    modes = chance.choice([["fast", "slow"], ["fast", "medium", "slow"]])

    # Zones are clusters of a few rooms.
    regions: Document = {name: {} for name in names}
    while sum(map(bool, regions.values())) < rooms / 5:
        centre, zone = chance.choice(names), {"modes": modes[chance.randrange(1, len(modes)) :]}
        regions |= {room: zone for door in doors if centre in door for room in door}

    environment = {"modes": modes, "choose": "earliest", "start": ["r0"], "regions": regions}
    document: Document = {"environment": environment | {"connections": [list(door) for door in doors]}}
    models = [sensor(kind, symbols, names, doors, chance) for kind, symbols in sensors]
    if len(models) == 1:
        document["sensor_model"] = models[0]
    else:
        document["sensors"] = dict(zip(["floor", "tags"], models, strict=True))
    return document | ({"faults": dict.fromkeys(faults, True) | {"apart": 3}} if faults else {})


def sample(chance: Random) -> Document:
    """The tree of 50 words for each state of a random automaton, which labels them. Few words are short."""
    size = chance.randint(7, 10)
    table = [{letter: chance.randrange(size) for letter in "ab"} for _ in range(size)]
    for state in range(1, size):
        taken = {(source, letter) for source in range(state) for letter in "ab" if 0 < table[source][letter] < state}
        free = [(source, letter) for source in range(state) for letter in "ab" if (source, letter) not in taken]
        source, letter = chance.choice(free or sorted(taken))
        table[source][letter] = state
    labels = [chance.choice(["accept", "reject"]) for _ in range(size)]

    words: dict[str, None] = {}
    while len(words) < 50 * size:
        words["".join(chance.choices("ab", k=2 + max(1, len(words)).bit_length()))] = None

    states: Document = {"n0": {"outputs": ["accept", "reject"]}}
    for word in words:
        node, state = states["n0"], 0
        for letter in word:
            child = node.setdefault("next", {}).setdefault(letter, f"n{len(states)}")
            node, state = states.setdefault(child, {"outputs": ["accept", "reject"]}), table[state][letter]
        node["outputs"] = [labels[state]]
    return {"filter": {"initial": "n0", "states": states}}


def hall(limits: int, chance: Random) -> Document:
    """A hall with one or two zones for each of its `limits`, an odometer and ten tags."""
    length, width = chance.randint(20, 60), chance.randint(15, 40)
    modes = ["full", "half", "quarter", "crawl"][: limits + 1]

    def point() -> list[float]:
        return [round(chance.uniform(0, length), 2), round(chance.uniform(0, width), 2)]

    regions: Document = {"elsewhere": {}}
    for limit in range(1, limits + 1):
        for _ in range(chance.randint(1, 2)):
            (left, bottom), side = point(), chance.randint(2, 6)
            corners = [[left + side * x, bottom + side * y] for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
            regions[f"zone{len(regions)}"] = {"modes": modes[limit:], "outline": corners}

    tags = {"kind": "landmark", "landmarks": [{"id": number, "at": point()} for number in range(10)]}
    environment = {"modes": modes, "choose": "earliest", "regions": regions}
    return {"format": 3, "environment": environment, "sensors": {"wheels": {"kind": "odometer"}, "tags": tags}}


#: The families that MeMin can finish.
TIMED: dict[str, Callable[[Random], Document]] = {
    "floors": floor,
    "landmarks": lambda chance: hall(2, chance),
    "samples": sample,
    "sites": site,
}
#: Those that are judged by their bounds.
LARGE: dict[str, Callable[[Random], Document]] = {
    "campuses": campus,
    "one limit": lambda chance: hall(1, chance),
    "two limits": lambda chance: hall(2, chance),
    "three limits": lambda chance: hall(3, chance),
}


def as_yaml(document: Document) -> str:
    """One room, door or state on each line, as people write them. No name here needs quotes."""
    return in_lines(document, 0).lstrip() + "\n"


def in_lines(value: Any, depth: int) -> str:
    indent = "\n" + "  " * depth
    if isinstance(value, dict) and (depth < 2 or any(is_long(item) for item in [value, *value.values()])):
        return "".join(f"{indent}{key}:{in_lines(item, depth + 1)}" for key, item in value.items())
    if isinstance(value, list) and is_long(value):
        return "".join(f"{indent}- {in_brackets(item)}" for item in value)
    return f" {in_brackets(value)}"


def in_brackets(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {in_brackets(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(in_brackets, value))}]"
    return str(value).lower()


def is_long(value: Any) -> bool:
    return isinstance(value, dict | list) and len(value) > 4
