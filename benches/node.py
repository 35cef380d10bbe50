"""Measures cover_filter_node against a stock rclpy client, beside a bare r2r echo node."""

import argparse
import itertools
import json
import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import rclpy
import worlds
from client import Client, latched
from cover_filter.msg import Environment, SensorModel
from geometry_msgs.msg import Twist, Vector3

HOUSE = Path(__file__).resolve().parent.parent / "config/drone_house.yaml"


def row(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def usage(client: Client) -> tuple[float, int, float]:
    """The megabytes, threads and processor seconds of the client's node."""
    fields = Path(f"/proc/{client.processes[-1].pid}/stat").read_text().rpartition(")")[2].split()
    seconds = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 2**20, int(fields[17]), seconds


def round_trips(client: Client, robot: worlds.Robot, count: int) -> list[float]:
    milliseconds = []
    for _ in range(count):
        symbol, started = robot.move(), time.perf_counter()
        client.observe(symbol)
        milliseconds.append(1000 * (time.perf_counter() - started))
    return milliseconds


def burst(client: Client, robot: worlds.Robot, count: int) -> bool:
    """Whether every observation was answered, in order, with an allowed mode."""
    first, allowed = client.sequence + 1, {}
    del client.modes[:-1]
    for _ in range(count):
        client.send(robot.move())
        allowed[client.sequence] = robot.allowed()
    client.wait_for(lambda: client.modes[-1].observations == client.sequence, 120)
    modes = [mode for mode in client.modes if mode.observations >= first]
    is_in_order = list(dict.fromkeys(mode.observations for mode in modes)) == list(allowed)
    return is_in_order and all(mode.tracking and mode.mode in allowed[mode.observations] for mode in modes)


def beside_the_echo(ours: Client, echo: Client, robot: worlds.Robot) -> None:
    megabytes, _, before = usage(ours)
    time.sleep(10)
    row("idle, share of a core", f"{(usage(ours)[2] - before) / 10:.1%}")
    row("idle, memory", f"{megabytes:.0f} MB, {megabytes / usage(echo)[0]:.2f} times the echo's")
    own, echoed, other_robot = [], [], worlds.Robot(worlds.read(HOUSE))
    for _ in range(30):
        own += round_trips(ours, robot, 100)
        echoed += round_trips(echo, other_robot, 100)
    median = statistics.median(own)
    row("observation to mode, median", f"{median:.3f} ms, {median / statistics.median(echoed):.2f} times the echo's")


def on_a_campus(client: Client) -> None:
    campus = worlds.campus(1000)
    environment, sensor_model = worlds.as_messages(campus)
    publishers = [
        client.node.create_publisher(kind, topic, latched())
        for kind, topic in [(Environment, "environment"), (SensorModel, "sensor_model")]
    ]
    client.start(time_limit=0)
    publishers[0].publish(environment)
    client.spin_for(1)
    started = time.perf_counter()
    publishers[1].publish(sensor_model)
    client.wait_for(lambda: client.modes)
    row("first mode after a 1,000-room description", f"{1000 * (time.perf_counter() - started):.0f} ms")
    robot, before = worlds.Robot(campus), client.status(lambda status: status.states).states
    is_whole = burst(client, robot, 10_000)
    row(
        f"a burst of 10,000, from {before} to {client.statuses[-1].states} states",
        "every one answered, in order" if is_whole else "FAILED",
    )
    percentile = statistics.quantiles(round_trips(client, robot, 5000), n=100)[98]
    row("observation to mode during that search, 99th percentile", f"{percentile:.2f} ms")
    started = time.perf_counter()
    client.processes[-1].terminate()
    client.processes[-1].wait()
    row("SIGTERM to exit, during that search", f"{1000 * (time.perf_counter() - started):.0f} ms")


def site_with_landmarks(limits: int, tags: int) -> str:
    """Square zones and tags at random on 100 by 100 m, with two zones for each limit."""
    draw, modes = random.Random(1), ["100", "75", "50", "25"][: limits + 1]
    regions: dict[str, object] = {"elsewhere": {}}
    for zone in range(2 * limits):
        x, y = draw.uniform(0, 95), draw.uniform(0, 95)
        outline = [[x, y], [x + 5, y], [x + 5, y + 5], [x, y + 5]]
        regions[f"zone{zone}"] = {"modes": modes[1 + zone % limits :], "outline": outline}
    landmarks = [{"id": tag, "at": [draw.uniform(0, 100), draw.uniform(0, 100)]} for tag in range(tags)]
    environment = {"modes": modes, "choose": "earliest", "regions": regions}
    sensors = {"wheels": {"kind": "odometer"}, "tags": {"kind": "landmark", "landmarks": landmarks}}
    return json.dumps({"environment": environment, "sensors": sensors})


def with_landmarks(client: Client, echo: Client) -> None:
    started = time.perf_counter()
    client.spawn("cover_filter_node", {"description": site_with_landmarks(3, 200)}, ["--log-level", "warn"])
    client.wait_for(lambda: client.modes and client.modes[-1].tracking)
    row("three limits and 200 tags: launch to the first mode", f"{time.perf_counter() - started:.2f} s")
    client.wait_for(client.sensor.get_subscription_count)
    client.set(time_limit=10)

    symbols = (f"tags:{index % 200}@2m" if index % 60 == 0 else "wheels:0.25m" for index in range(10**9))
    times: list[list[float]] = [[], []]
    for _ in range(30):
        for each, taken in zip((client, echo), times, strict=True):
            for symbol in itertools.islice(symbols, 100):
                started = time.perf_counter()
                # Each sensor has its own numbers, and the client has only one count.
                each.observe(symbol, 0 if each is client else None)
                taken.append(1000 * (time.perf_counter() - started))
    ours, echoed = map(statistics.median, times)
    row("there, observation to mode, median", f"{ours:.3f} ms, {ours / echoed:.2f} times the echo's")
    status = Path(f"/proc/{client.processes[-1].pid}/status").read_text()
    row("there, peak memory", f"{int(status.partition('VmHWM:')[2].split()[0]) / 1024:.0f} MB")


class Commands:
    """Times commands through a gate, or through the echo."""

    def __init__(self, client: Client) -> None:
        self.client, self.heard = client, client.listen(Twist, "cmd_vel_out", 10)
        self.publisher = client.node.create_publisher(Twist, "cmd_vel_in", 10)
        while not self.heard:
            self.publisher.publish(Twist())
            client.spin_for(0.2)

    def round_trip(self) -> float:
        self.heard.clear()
        started = time.perf_counter()
        self.publisher.publish(Twist(linear=Vector3(x=2.0)))
        self.client.wait_for(lambda: self.heard)
        return 1000 * (time.perf_counter() - started)


def through_the_gate(gated: Client, echo: Client, echo_node: str) -> None:
    gated.spawn("speed_gate", {"max_speed": 1.0, "command_timeout": 600, "speed_limits": {"drive": 25, "fly": 100}})
    echo.spawn(echo_node, {}, ["-p", "commands:=true"])
    both = [Commands(gated), Commands(echo)]
    for what, description in [("", HOUSE.read_text()), (", during a search", json.dumps(worlds.campus(1000)))]:
        node = gated.start("--log-level", "warn", description=description, time_limit=0)
        gated.wait_for(lambda: gated.modes)
        times: list[list[float]] = [[], []]
        for _ in range(30):
            for commands, taken in zip(both, times, strict=True):
                taken += [commands.round_trip() for _ in range(100)]
        if bool(what) != gated.statuses[-1].searching:
            raise SystemExit("the search did not run as long as planned")
        ours, echoed = map(statistics.median, times)
        row(f"a command through the gate{what}, median", f"{ours:.3f} ms, {ours / echoed:.2f} times the echo's")
        node.terminate()
        node.wait()


def soak(client: Client, robot: worlds.Robot, rounds: int) -> None:
    figures = []
    for index in range(rounds):
        client.set("cover_filter", **{"region_modes.kitchen": [["fly"], ["drive"]][index % 2]})
        if not burst(client, robot, 1000):
            raise SystemExit("an observation was lost")
        client.statuses.clear()
        print(f"\r{index + 1}/{rounds}", end="", file=sys.stderr)
        if index + 1 in (rounds // 10, rounds // 2, rounds):
            figures.append("{:.1f} MB and {} threads".format(*usage(client)))
    row(
        f"{1000 * rounds:,} observations and {rounds:,} reconfigurations; at a tenth, half and the end",
        "; ".join(figures),
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench node", description=__doc__)
    parser.add_argument("echo_node", help=argparse.SUPPRESS)
    parser.add_argument("--rounds", type=int, default=1000, help="each is a reconfiguration and 1,000 observations")
    arguments = parser.parse_args()
    rclpy.init()
    with tempfile.TemporaryDirectory() as folder:
        names = ("/ours", "/echo", "/campus", "/landmarks", "/gated")
        ours, echo, on_campus, among_tags, gated = clients = [Client(name, Path(folder)) for name in names]
        try:
            print("| what | figure |\n| --- | --- |")
            ours.start("--log-level", "warn", description_file=HOUSE)
            echo.spawn(arguments.echo_node, {})
            echo.wait_for(lambda: echo.modes and echo.sensor.get_subscription_count())
            robot = worlds.Robot(worlds.read(HOUSE))
            beside_the_echo(ours, echo, robot)
            with_landmarks(among_tags, echo)
            through_the_gate(gated, echo, arguments.echo_node)
            on_a_campus(on_campus)
            soak(ours, robot, arguments.rounds)
        finally:
            for client in clients:
                client.close()


if __name__ == "__main__":
    main()
