"""Stock rclpy publishers that stand in for sensor drivers, and what an observer makes of them."""

import time

from cover_filter.msg import Heartbeat, Observation
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.time import Time

#: A busy test machine must not count as a quiet sensor, except where a test is about that.
PATIENT = 30.0


def sent_since(messages, moment):
    """Clearing a list of messages is not enough: older ones may still wait in the middleware."""
    return [each for each in messages if Time.from_msg(each.header.stamp).nanoseconds >= moment]


class Driver:
    """Publishes its `message` 50 times a second, for as long as that is not None."""

    def __init__(self, client, kind, topic, qos=qos_profile_sensor_data):
        self.client = client
        self.publisher = client.node.create_publisher(kind, topic, qos)
        self.message = None
        client.node.create_timer(0.02, self.publish)

    def publish(self):
        if self.message is not None:
            self.publisher.publish(self.message)

    def send(self, *messages):
        self.client.wait_for(self.publisher.get_subscription_count)
        for message in messages:
            self.publisher.publish(message)
            self.client.spin_for(0.01)


class Listener:
    def __init__(self, client):
        self.client = client
        history = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self.observations = client.listen(Observation, "observation", history)
        self.heartbeats = client.listen(Heartbeat, "sensor_heartbeat", 1000)

    def symbols(self, count):
        self.client.wait_for(lambda: len(self.observations) >= count)
        return [each.symbol for each in self.observations]

    def next_heartbeat(self, healthy, sensor="", since=None):
        """The first such heartbeat that is sent from now on, or since that reading of `time.time_ns`."""
        since = since or time.time_ns()
        return self.client.wait_for(
            lambda: [
                each for each in sent_since(self.heartbeats, since) if (each.sensor, each.healthy) == (sensor, healthy)
            ]
        )[0]
