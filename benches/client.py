"""A stock rclpy client of the nodes, for the tests and the benchmark."""

import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import rclpy
import yaml
from cover_filter.msg import Mode, Observation, Status
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile

PATIENCE = 30
DEEP = 20_000


def latched(depth: int = 1) -> QoSProfile:
    return QoSProfile(depth=depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Client:
    def __init__(self, namespace: str, folder: Path) -> None:
        self.namespace, self.folder = namespace, folder
        self.node = rclpy.create_node("client", namespace=namespace, start_parameter_services=False)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.processes: list[subprocess.Popen[bytes]] = []
        self.services: dict[str, Any] = {}
        self.modes = self.listen(Mode, "mode", latched(DEEP))
        self.statuses = self.listen(Status, "cover_filter/status", latched(100))
        self.sensor = self.node.create_publisher(Observation, "observation", DEEP)
        self.sequence = 0

    def listen(self, kind: type, topic: str, qos: QoSProfile | int) -> list[Any]:
        messages: list[Any] = []
        self.node.create_subscription(kind, topic, messages.append, qos)
        return messages

    def spawn(
        self, program: str, parameters: Mapping[str, Any], arguments: Sequence[str] = ()
    ) -> subprocess.Popen[bytes]:
        file = self.folder / f"{self.namespace[1:]}_{len(self.processes)}.yaml"
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": {"use_sim_time": False, **parameters}}}))
        command = [program, "--ros-args", "-r", f"__ns:={self.namespace}", "--params-file", str(file), *arguments]
        self.processes.append(subprocess.Popen(command))
        return self.processes[-1]

    def start(self, *arguments: str, **parameters: Any) -> subprocess.Popen[bytes]:
        """Starts the filter node, and waits until it hears this client."""
        self.modes.clear()
        self.statuses.clear()
        self.services.clear()
        plain = {name: str(value) if isinstance(value, Path) else value for name, value in parameters.items()}
        process = self.spawn("cover_filter_node", plain, arguments)
        self.wait_for(lambda: self.statuses and self.sensor.get_subscription_count())
        # Each side discovers the other on its own, and a call shows that the node has.
        self.set(time_limit=parameters.get("time_limit", 10))
        return process

    def wait_for(self, condition: Callable[[], Any], seconds: float = PATIENCE) -> Any:
        deadline = time.monotonic() + seconds
        while not (result := condition()):
            if time.monotonic() > deadline:
                raise TimeoutError(f"last status: {self.statuses[-1:]}; last mode: {self.modes[-1:]}")
            self.executor.spin_once(timeout_sec=0.02)
        return result

    def spin_for(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self.wait_for(lambda: time.monotonic() > end, seconds + 1)

    def status(self, condition: Callable[[Status], Any]) -> Status:
        self.wait_for(lambda: self.statuses and condition(self.statuses[-1]))
        return self.statuses[-1]

    def settled(self) -> Status:
        """Waits for the search to end."""
        return self.status(lambda status: status.states and not status.searching and self.modes)

    def send(self, symbol: str, sequence: int | None = None) -> None:
        self.sequence = self.sequence + 1 if sequence is None else sequence
        self.sensor.publish(Observation(symbol=symbol, sequence=self.sequence))

    def observe(self, symbol: str, sequence: int | None = None) -> Mode:
        taken = self.wait_for(lambda: self.modes)[-1].observations
        self.send(symbol, sequence)
        self.wait_for(lambda: self.modes[-1].observations > taken)
        return self.modes[-1]

    def call(self, kind: Any, name: str, node: str = "cover_filter", **fields: Any) -> Any:
        name = f"{node}/{name}"
        if name not in self.services:
            self.services[name] = self.node.create_client(kind, name)
            self.wait_for(self.services[name].service_is_ready)
        future = self.services[name].call_async(kind.Request(**fields))
        self.wait_for(future.done)
        return future.result()

    def set(self, node: str = "cover_filter", /, **values: Any) -> list[Any]:
        parameters = [Parameter(name, value=value).to_parameter_msg() for name, value in values.items()]
        return list(self.call(SetParameters, "set_parameters", node, parameters=parameters).results)

    def close(self) -> None:
        for process in self.processes:
            process.kill()
            process.wait()
        self.executor.shutdown()
        self.node.destroy_node()
