"""Which values of its parameter files a node takes, beside a stock rclpy node of the same name."""

import subprocess

import pytest
import rclpy
import yaml
from rcl_interfaces.srv import GetParameters, ListParameters
from rclpy.parameter import parameter_value_to_python

#: NS is the first part of the namespace, and NODE the node's name. A list is nested keys.
SECTIONS = [
    "/**", "**", "/*", "/**/NODE", "**/NODE", "/*/NODE", "/*/*/NODE", "/NS/*", "/NS/*/*", "/NS/**", "/NS/**/NODE",
    "/NS/inner/**", "/NS/inner/NODE", "NS/inner/NODE", "NS/NODE", "/NODE", "/other/**", "/**/other", "/**/inner/*",
    "/NS/inner", "inner/NODE", ["NS", "inner", "NODE"], ["/NS", "inner/NODE"], ["/**", "NODE"], ["NS", "other", "NODE"],
]  # fmt: skip


def document(section, parameters, client, node):
    content = {"ros__parameters": parameters}
    for key in reversed([section] if isinstance(section, str) else section):
        content = {key.replace("NS", client.namespace[1:]).replace("NODE", node): content}
    return yaml.safe_dump(content)


def as_files(texts, folder):
    for index, text in enumerate(texts):
        (folder / f"{index}.yaml").write_text(text)
    return [word for index in range(len(texts)) for word in ["--params-file", str(folder / f"{index}.yaml")]]


def taken_by_both(client, program, node, arguments):
    """The parameters of our node, and the overrides of an rclpy node."""
    arguments = ["--ros-args", "-r", f"__ns:={client.namespace}/inner", *arguments]
    stock = rclpy.create_node(node, cli_args=arguments, start_parameter_services=False)
    theirs = {name: parameter.value for name, parameter in stock._parameter_overrides.items()}
    stock.destroy_node()

    client.processes.append(subprocess.Popen([program, *arguments]))
    names = client.call(ListParameters, "list_parameters", f"inner/{node}").result.names
    values = client.call(GetParameters, "get_parameters", f"inner/{node}", names=names).values
    return dict(zip(names, map(parameter_value_to_python, values), strict=True)), theirs


def test_the_filter_node_takes_the_sections_that_rclpy_does(client, tmp_path):
    texts = [
        document(section, {"speed_limits": {f"section{index}": 5.0}}, client, "cover_filter")
        for index, section in enumerate(SECTIONS)
    ]
    ours, theirs = taken_by_both(client, "cover_filter_node", "cover_filter", as_files(texts, tmp_path))
    assert {name: value for name, value in ours.items() if name.startswith("speed_limits")} == theirs
    assert 10 < len(theirs) < len(SECTIONS) - 5


def test_the_light_observer_does_too(client, tmp_path):
    sections = {"/**/NODE": {"debounce": 7}, "/NS/**": {"hysteresis": 2.0}, "/NS/*": {"quiet_after": 9.0}}
    texts = [document(section, values, client, "light_observer") for section, values in sections.items()]
    ours, theirs = taken_by_both(client, "light_observer", "light_observer", as_files(texts, tmp_path))
    assert theirs == {"debounce": 7, "hysteresis": 2.0}
    assert (ours["debounce"], ours["hysteresis"], ours["quiet_after"]) == (7, 2.0, 1.0)


def test_values_and_their_order_are_read_as_rclpy_reads_them(client, tmp_path):
    first = """
/**:
  ros__parameters: {threads: 1, max_depth: 5}
/**/cover_filter:
  ros__parameters:
    threads: 0x3
    max_regions: 010
    max_states: 7
    max_states: +8
    monitor: Off
    assume_stationary: Y
    time_limit: 1e1
    frame_id: 'no'
    speed_limits: {a.b: .5, c: {d: 2.}}
"""
    second = "/**:\n  ros__parameters: {threads: 9, max_depth: 6}\n"
    rules = ["-p", "max_memory:=99", "-p", "cover_filter:max_file_size:=3", "--param", "method:=zipper"]
    ours, theirs = taken_by_both(
        client, "cover_filter_node", "cover_filter", as_files([first, second], tmp_path) + rules
    )
    assert {name: ours[name] for name in theirs} == theirs
    assert len(theirs) == 12


def test_a_bare_node_name_applies_in_any_namespace(client, drone_house, tmp_path):
    text = document("NODE", {"region_modes.front_yard": ["drive"]}, client, "cover_filter")
    client.start(*as_files([text], tmp_path), description_file=drone_house)
    client.settled()
    assert {mode.mode for mode in client.modes} == {"drive"}


def test_a_restriction_under_a_wildcard_holds(client, drone_house, tmp_path):
    text = document("/*/NODE", {"region_modes": {"front_yard": ["drive"]}}, client, "cover_filter")
    client.start(*as_files([text], tmp_path), description_file=drone_house)
    client.settled()
    assert {mode.mode for mode in client.modes} == {"drive"}


@pytest.mark.parametrize("program", ["cover_filter_node", "light_observer"])
def test_help_does_not_start_a_node(program):
    ended = subprocess.run([program, "--help"], capture_output=True, text=True, timeout=30, check=True)
    assert f"Usage: {program}" in ended.stdout
