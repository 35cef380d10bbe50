"""The state file, across `kill -9`."""

import pytest


@pytest.fixture
def state_file(client, drone_house, tmp_path):
    """Left by a node that was killed with the robot in the kitchen."""
    file = tmp_path / "state.yaml"
    process = client.start(description_file=drone_house, state_file=file)
    assert client.observe("-").tracking
    client.observe("=")
    client.wait_for(lambda: file.exists() and "sequence: 2" in file.read_text())
    process.kill()
    process.wait()
    return file


@pytest.mark.parametrize(("sequence", "tracking"), [(3, True), (4, False), (1, False), (0, False)])
def test_a_restart_tracks_only_once_the_sequence_shows_no_gap(state_file, new_client, drone_house, sequence, tracking):
    client = new_client()
    client.start(description_file=drone_house, state_file=state_file)
    client.settled()
    assert not any(mode.tracking for mode in client.modes)
    mode = client.observe("-", sequence)
    assert (mode.tracking, mode.mode) == (tracking, "fly" if tracking else "")


def test_a_robot_that_stood_still_is_tracked_at_once(state_file, new_client, drone_house):
    client = new_client()
    client.start(description_file=drone_house, state_file=state_file, assume_stationary=True)
    assert client.settled().belief == ["kitchen"]
    assert all(mode.tracking for mode in client.modes)


@pytest.mark.parametrize("trouble", ["damaged", "foreign", "unwritable"])
def test_a_bad_state_file_gives_a_warning_and_a_safe_start(state_file, new_client, drone_house, trouble):
    client = new_client()
    cut_short = state_file.read_text()[:-6]
    if trouble == "damaged":
        state_file.write_text(cut_short)
    description = drone_house.read_text().replace("pantry", "larder" if trouble == "foreign" else "pantry")
    file = state_file / "beneath" if trouble == "unwritable" else state_file
    client.start(description=description, state_file=file, assume_stationary=True)
    assert "state file" in client.settled().reason
    assert not any(mode.tracking for mode in client.modes)
    if trouble == "damaged":
        assert state_file.with_name("state.yaml.rejected-1").read_text() == cut_short
