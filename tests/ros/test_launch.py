"""What the launch files decide, checked against the real rcl and Fast DDS. None of it needs `launch`."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import rclpy
from cover_filter_launch.environment import PROFILE_VARIABLES, check_gazebo, deep_queues, gazebo_command
from cover_filter_launch.parameters import LaunchError, overrides_of, with_overrides

NAMED_SECTIONS = ["cover_filter:", "/robot/cover_filter:", "/**/cover_filter:", "robot:\n cover_filter:"]


def as_rcl_reads(text, folder, name="cover_filter"):
    file = folder / "read.yaml"
    file.write_text(text)
    node = rclpy.create_node(
        name,
        namespace="robot",
        cli_args=["--ros-args", "--params-file", str(file)],
        automatically_declare_parameters_from_overrides=True,
    )
    values = {name: parameter.value for name, parameter in node.get_parameters_by_prefix("").items()}
    node.destroy_node()
    return values


@pytest.mark.parametrize("section", NAMED_SECTIONS)
@pytest.mark.parametrize("first", ["", "/**:\n  ros__parameters: {monitor: true}\n"])
def test_launch_arguments_win_over_every_section(context, tmp_path, first, section):
    file = tmp_path / "params.yaml"
    file.write_text(f"{first}{section}\n  ros__parameters: {{description_file: a, description: b, use_sim_time: true}}")
    path = 'no: "such" #file é.yaml'
    values = as_rcl_reads(with_overrides(file, overrides_of(path, "False")), tmp_path)
    assert (values["description_file"], values["description"], values["use_sim_time"]) == (path, "", False)


def test_all_else_in_the_file_keeps_its_meaning(context, tmp_path):
    file = tmp_path / "params.yaml"
    file.write_text(
        "cover_filter:\n  ros__parameters:\n"
        "    region_modes: {hall: ['Y', \"7\"], küche: [fly], description_file: [drive]}\n"
        "    flag: Y\n    numbers: [1e3, -2.5, .inf]\n    time: 12:30\n    tagged: !!str 12\n"
        "    negative: -3\n    empty: ''\n    block: |\n      a: 1\n      b: [2]\n"
    )
    before = as_rcl_reads(file.read_text(), tmp_path)
    after = as_rcl_reads(with_overrides(file, overrides_of("7")), tmp_path)
    assert after == {**before, "description_file": "7", "description": ""}


def test_overrides_reach_a_node_that_the_file_does_not_name(context, tmp_path):
    file = tmp_path / "params.yaml"
    file.write_text("observer:\n  ros__parameters: {sensors: [roof]}")
    for params_file in (file, None):
        assert as_rcl_reads(with_overrides(params_file, {"require_heartbeat": True}), tmp_path)["require_heartbeat"]


@pytest.mark.parametrize(
    ("text", "reason"), [(None, "no file"), ("a: [", "line 1"), ("", "no section"), ("&a {b: *a}", "alias")]
)
def test_a_bad_parameter_file_is_named(tmp_path, text, reason):
    file = tmp_path / "params.yaml"
    if text is not None:
        file.write_text(text)
    with pytest.raises(LaunchError, match=reason) as refusal:
        with_overrides(file, {})
    assert str(file) in str(refusal.value)


def test_a_flag_that_is_neither_true_nor_false_is_refused():
    with pytest.raises(LaunchError, match="use_sim_time: expected true or false"):
        overrides_of(use_sim_time="ture")


def test_a_missing_gazebo_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(LaunchError, match=r"found no `gz sim`.*start_gazebo:=false"):
        check_gazebo()
    assert "--headless-rendering" in gazebo_command("world.sdf", with_window=False)


@pytest.fixture
def no_profile(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for variable in PROFILE_VARIABLES:
        monkeypatch.delenv(variable, raising=False)


def test_the_users_own_profile_is_left_alone(no_profile, monkeypatch):
    assert deep_queues()
    for variable in PROFILE_VARIABLES:
        with monkeypatch.context() as patch:
            patch.setenv(variable, "mine.xml")
            assert not deep_queues()
    Path("DEFAULT_FASTRTPS_PROFILES.xml").touch()
    assert not deep_queues()


@pytest.mark.parametrize("queue", [["subscription"], ["publisher", "--history", "keep_all"]])
def test_the_profile_lifts_the_cap_of_5000_on_a_queue(no_profile, queue):
    script = Path(__file__).resolve().parents[2] / "benches/queues.py"
    command = [sys.executable, script, *queue, "--messages", "5200"]
    kept = subprocess.run(command, env={**os.environ, **deep_queues()}, capture_output=True, text=True, check=True)
    assert kept.stdout.split()[-1] == "5200"
