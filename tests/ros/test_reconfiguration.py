"""Parameters and new descriptions, while the node runs."""

import contextlib
from pathlib import Path

import worlds
import yaml
from client import latched
from cover_filter.msg import Environment, Region, SensorModel
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters, SetParametersAtomically
from rclpy.parameter import Parameter, parameter_value_to_python
from std_srvs.srv import Trigger


def in_the_kitchen(client, description_file, **parameters):
    process = client.start(description_file=description_file, **parameters)
    client.settled()
    client.observe("-")
    client.observe("=")
    return process


def test_region_modes_take_effect_where_the_robot_is(client, drone_house):
    in_the_kitchen(client, drone_house, region_modes={"living_room": ["drive"]})
    for mode in ["fly", "drive", "fly"]:
        assert client.set(**{"region_modes.kitchen": [mode]})[0].successful
        client.wait_for(lambda mode=mode: client.modes[-1].mode == mode)
    assert client.observe("=").mode == "drive"
    assert all(mode.tracking for mode in client.modes)
    listed = client.call(ListParameters, "list_parameters", prefixes=["region_modes"]).result.names
    assert listed == ["region_modes.kitchen", "region_modes.living_room"]


def test_wrong_values_are_refused_with_reasons_and_change_nothing(client, drone_house):
    in_the_kitchen(client, drone_house)
    unsafe = drone_house.read_text() + "  silent: '='\n"
    wrong = {
        "time_limit": -1.0,
        "method": "fast",
        "region_modes.kitchen": ["swim"],
        "description": unsafe,
        "description_file": "/no/such",
        "state_file": "/no/such/state",
    }
    for (name, value), cause in zip(
        wrong.items(), ["at least 0", "`fast`", "`swim`", "unsafe", "/no/such", "cannot be written"], strict=True
    ):
        (result,) = client.set(**{name: value})
        assert not result.successful
        assert cause in result.reason
    client.status(lambda status: "/no/such" in status.error and status.belief == ["kitchen"] and status.states == 3)
    both = [Parameter("time_limit", value=3).to_parameter_msg(), Parameter("monitor", value=1).to_parameter_msg()]
    assert not client.call(SetParametersAtomically, "set_parameters_atomically", parameters=both).result.successful
    limit, file = client.call(GetParameters, "get_parameters", names=["time_limit", "description_file"]).values
    assert (limit.double_value, file.string_value) == (10.0, str(drone_house))
    assert client.observe("-").mode == "fly"


def test_a_description_past_a_limit_leaves_the_filter_running(client, drone_house):
    in_the_kitchen(client, drone_house, max_states=8)
    assert "max_states" in client.set(description_file=str(drone_house.with_name("villa.yaml")))[0].reason
    assert client.observe("-").tracking


def test_reload_reads_the_file_again(client, drone_house, tmp_path):
    file = tmp_path / "my house.yaml"
    file.write_text(drone_house.read_text())
    in_the_kitchen(client, file)
    file.write_text("environment: [")
    assert not client.call(Trigger, "reload").success
    client.status(lambda status: "line" in status.error)
    file.write_text(drone_house.read_text().replace("kitchen: {", "kitchen: {modes: fly, "), encoding="utf-16")
    assert client.call(Trigger, "reload").success
    client.status(lambda status: not status.error and status.belief == ["kitchen"])
    client.wait_for(lambda: client.modes[-1].mode == "fly")


def test_a_half_waits_for_its_other_half_and_messages_get_the_checks_of_files(client, drone_house):
    in_the_kitchen(client, drone_house)
    environments = client.node.create_publisher(Environment, "environment", latched())
    environments.publish(Environment(modes=["fly"], regions=[Region(name="a"), Region(name="a")]))
    client.status(lambda status: "repeated" in status.error)

    larger = worlds.read(drone_house)
    larger["environment"]["regions"]["cellar"] = {"modes": ["drive"]}
    larger["environment"]["connections"].append(["pantry", "cellar"])
    larger["sensor_model"]["readings"]["cellar"] = "-1"
    environment, sensor_model = worlds.as_messages(larger)
    environments.publish(environment)
    assert client.status(lambda status: "waiting" in status.error).naive_states == 6
    client.node.create_publisher(SensorModel, "sensor_model", latched()).publish(sensor_model)
    assert client.status(lambda status: status.naive_states == 7 and not status.error).belief == ["kitchen"]
    assert [client.observe("-").mode for _ in range(2)] == ["fly", "drive"]


def test_a_newer_description_ends_the_search_and_its_threads(client, drone_house, tmp_path):
    process = client.start(description_file=worlds.write(worlds.campus(1000), tmp_path / "campus.yaml"), time_limit=0)

    def searchers():
        # A thread may end between being listed and being read.
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            return [task.read_text() for task in Path(f"/proc/{process.pid}/task").glob("*/comm")].count("search\n")

    client.status(lambda status: status.searching and status.lower_bound > 1)
    client.wait_for(searchers)
    assert client.set(description_file=str(drone_house))[0].successful
    client.status(lambda status: status.states == 3 and not status.searching)
    client.wait_for(lambda: searchers() == 0)


def test_the_shipped_parameter_file_lists_every_parameter_at_its_default(new_client, drone_house):
    plain, configured = new_client(), new_client()
    plain.start()
    configured.start("--params-file", str(drone_house.with_name("cover_filter.yaml")))
    names = plain.call(ListParameters, "list_parameters").result.names
    text = drone_house.with_name("cover_filter.yaml").read_text()
    assert [name for name in names if f"{name}:" not in text] == ["use_sim_time"]
    assert plain.call(GetParameters, "get_parameters", names=names) == configured.call(
        GetParameters, "get_parameters", names=names
    )
    assert all(
        each.description for each in plain.call(DescribeParameters, "describe_parameters", names=names).descriptors
    )
    assert not configured.statuses[-1].error


def test_loading_the_shipped_parameter_file_leaves_what_the_launch_decided(client, drone_house, tmp_path):
    launched = {"state_file": str(tmp_path / "state"), "require_heartbeat": True, "assume_start": False}
    client.start(description_file=drone_house, **launched)
    shipped = yaml.safe_load(drone_house.with_name("cover_filter.yaml").read_text())["/**"]["ros__parameters"]
    assert all(result.successful for result in client.set(**shipped))
    values = client.call(GetParameters, "get_parameters", names=list(launched)).values
    assert list(map(parameter_value_to_python, values)) == list(launched.values())
    assert client.call(Trigger, "reload").success
