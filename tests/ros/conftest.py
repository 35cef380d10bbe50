import itertools
import os
import time
from pathlib import Path

import pytest
import rclpy
from client import Client
from diagnostic_msgs.msg import DiagnosticArray
from sensors import sent_since

ROOT = Path(__file__).resolve().parents[2]
NUMBERS = itertools.count()


@pytest.fixture(scope="session")
def context():
    rclpy.init()
    yield
    rclpy.shutdown()


@pytest.fixture
def new_client(context, tmp_path):
    """Each client has a namespace of its own, so that nothing latched outlives its test."""
    clients = []

    def make():
        clients.append(Client(f"/test{os.getpid()}_{next(NUMBERS)}", tmp_path))
        return clients[-1]

    yield make
    for each in clients:
        each.close()


@pytest.fixture
def client(new_client):
    return new_client()


@pytest.fixture
def drone_house():
    return ROOT / "config/drone_house.yaml"


@pytest.fixture(params=["config/villa.yaml", "corpus/houses/level12_40rooms_2modes.yaml"])
def recoverable_house(request):
    """Unlike the drone house, these are not symmetric: a lost robot can find itself."""
    return ROOT / request.param


@pytest.fixture
def level_of(client):
    """A function that waits for a text in the node's next diagnostics, and gives their level."""
    arrays = client.listen(DiagnosticArray, "/diagnostics", 100)

    def wait_for(text):
        now = time.time_ns()
        ours = client.wait_for(
            lambda: [
                each
                for array in sent_since(arrays, now)
                for each in array.status
                if each.hardware_id.startswith(client.namespace + "/") and text in each.message
            ]
        )
        return ord(ours[0].level)

    return wait_for
