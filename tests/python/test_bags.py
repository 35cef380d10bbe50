"""Bags as people have them, written by `rosbags`, `mcap` and SQLite itself, give the same modes or a clear refusal."""

import os
import random
import shutil
import sqlite3
import struct
from pathlib import Path

import lz4.frame
import pytest
import yaml
import zstandard
from bags import OWN_TYPES, STORE, Event, image, nanoseconds, new, odometry, serialised, sightings, write_bag
from corridor import FORMS, MODES, WHEELS, drive, parameters, replay
from mcap.writer import CompressionType, IndexType, Writer
from rosbags.typesys import get_types_from_msg

ROOT = Path(__file__).resolve().parents[2]
MAGIC = b"\x89MCAP0\r\n"


def write_mcap(file, events, definition=None, encoding="cdr", **options):
    """With the library of MCAP's own makers. A message may be given as bytes, after the first of its topic."""
    with file.open("wb") as stream:
        writer, channels = Writer(stream, **{"chunk_size": 20_000, **options}), {}
        writer.start("ros2")
        for received, topic, message in events:
            if topic not in channels:
                text = definition or STORE.generate_msgdef(message.__msgtype__, ros_version=2)[0]
                schema = writer.register_schema(message.__msgtype__, "ros2msg", text.encode())
                channels[topic] = writer.register_channel(topic, encoding, schema)
            data = message if isinstance(message, bytes) else serialised(message)
            writer.add_message(channels[topic], nanoseconds(received), data, 0)
        writer.finish()
    return file


def file_of(bag):
    return next(file for file in bag.iterdir() if file.name != "metadata.yaml")


def change(bag, script):
    database = sqlite3.connect(file_of(bag))
    database.executescript(script)
    database.close()
    return bag


def as_before_iron(bag):
    return change(bag, "DROP TABLE message_definitions; DROP TABLE metadata; DROP TABLE schema; VACUUM")


def contents(folder):
    return {file.name: (file.read_bytes(), file.stat().st_mtime_ns) for file in folder.iterdir()}


def assert_whole(result):
    assert (result.status, result.stderr, result.modes) == (0, "", MODES)
    assert (result.report["sensors"][0]["messages"], result.report["complete"]) == (401, True)


def messages_before_the_cut(result):
    assert result.status == 0, result.stderr
    assert "was cut off" in result.stderr
    assert not result.report["complete"]
    assert result.modes == [row for row in MODES if row[0] <= result.report["seconds"]]
    sensor = result.report["sensors"][0]
    assert (sensor["skipped"], sensor["longest_silence"]["seconds"]) == (0, 0.05)
    return sensor["messages"]


@pytest.mark.parametrize(("storage", "compression"), FORMS)
def test_a_bag_is_read_as_a_folder_or_a_file_and_is_left_as_it_was(tmp_path, storage, compression):
    bag = write_bag(tmp_path / "bag", drive(), storage, compression).rename(tmp_path / "my bag?#1 100%")
    before = contents(bag)
    for path in (bag, file_of(bag), bag / "metadata.yaml"):
        assert_whole(replay(tmp_path, path, "--json"))
    assert contents(bag) == before

    (bag / "metadata.yaml").write_text("rosbag2_bagfile_information: {relative_file_paths: [")
    assert_whole(replay(tmp_path, bag, "--json"))
    (bag / "metadata.yaml").unlink()
    assert_whole(replay(tmp_path, bag, "--json"))


@pytest.mark.parametrize(
    "options",
    [
        {"compression": CompressionType.LZ4},
        {"compression": CompressionType.ZSTD, "enable_crcs": False},
        {"compression": CompressionType.NONE},
        {"use_chunking": False},
        {"index_types": IndexType.NONE, "use_statistics": False, "use_summary_offsets": False},
        {"index_types": IndexType.CHUNK},
        {"repeat_channels": False},
        {"repeat_schemas": False},
    ],
    ids=str,
)
@pytest.mark.parametrize("is_shuffled", [False, True])
def test_each_way_of_writing_mcap_gives_the_messages_in_order(tmp_path, options, is_shuffled):
    events = drive() + [Event(time, "/camera", image(time, bytes(30_000))) for time in range(20)]
    events.sort(key=lambda event: random.Random(str(event[:2])).random() if is_shuffled else event.received)
    assert_whole(replay(tmp_path, write_mcap(tmp_path / "bag.mcap", events, **options), "--json"))


def test_rows_out_of_order_and_a_file_packed_with_lz4(tmp_path):
    file = file_of(write_bag(tmp_path / "bag", drive()[::-1], "sqlite3"))
    file.with_suffix(".db3.lz4").write_bytes(lz4.frame.compress(file.read_bytes()))
    file.unlink()
    assert_whole(replay(tmp_path, tmp_path / "bag", "--json"))


@pytest.mark.parametrize(("storage", "compression"), [("mcap", "none"), ("sqlite3", "none"), ("sqlite3", "file")])
def test_a_split_bag_is_one_drive_and_a_missing_part_is_told(tmp_path, storage, compression):
    bag, events, names = tmp_path / "bag", drive(), []
    bag.mkdir()
    for number in range(12):
        # Each pair of files overlaps in time, and numbers its topics in its own way.
        part = events[number // 2 * 70 : number // 2 * 70 + 70][number % 2 :: 2]
        other = [Event(part[0].received, "/camera", image(0, b"x"))] * (number % 2)
        file = file_of(write_bag(tmp_path / f"bag_{number}", other + part, storage, compression))
        names.append(file.rename(bag / file.name).name)
    (bag / f"._{names[0]}").write_bytes(b"left by macOS")
    assert_whole(replay(tmp_path, bag, "--json"))

    (bag / "metadata.yaml").write_text(yaml.safe_dump({"rosbag2_bagfile_information": {"relative_file_paths": names}}))
    shutil.copy(bag / names[0], bag / f"copy of {names[0]}")
    assert_whole(replay(tmp_path, bag, "--json"))

    (bag / f"copy of {names[0]}").unlink()
    (bag / names[3]).unlink()
    (bag / names[11]).write_bytes(b"")
    result = replay(tmp_path, bag, "--json")
    assert (result.status, result.report["complete"]) == (0, False)
    assert f"`{names[3]}` is missing" in result.stderr
    assert f"`{names[11]}` was cut off" in result.stderr


@pytest.mark.parametrize("form", ["mcap", "sqlite3", "lz4 chunks", "zstd chunks", "no chunks"])
@pytest.mark.parametrize("ends_in_zeros", [False, True])
def test_a_bag_that_was_cut_off_gives_what_it_has(tmp_path, form, ends_in_zeros):
    options = {"lz4 chunks": {"compression": CompressionType.LZ4}, "no chunks": {"use_chunking": False}}.get(form, {})
    if form.endswith("chunks"):
        file = write_mcap(tmp_path / "bag.mcap", drive(), **options)
    else:
        file = file_of(write_bag(tmp_path / "bag", drive(), form))
    whole = file.read_bytes()
    for share in (0.3, 0.55, 0.8):
        cut = int(share * len(whole))
        # A file system writes whole blocks.
        file.write_bytes(whole[: cut - cut % 4096].ljust(len(whole), b"\0") if ends_in_zeros else whole[:cut])
        assert (share - 0.15) * 401 < messages_before_the_cut(replay(tmp_path, file, "--json")) <= 401


def test_a_database_that_lost_its_inner_pages_gives_its_rows_and_messages_longer_than_a_page(tmp_path):
    events = drive(200)
    for event in events[::3]:
        event.message.header.frame_id = "long" * 2500
    file = file_of(write_bag(tmp_path / "bag", events, "sqlite3"))
    file.write_bytes(file.read_bytes()[:1_200_001])
    with pytest.raises(sqlite3.DatabaseError):
        sqlite3.connect(file).executescript("PRAGMA writable_schema = ON; SELECT data FROM messages LIMIT 1")

    result = replay(tmp_path, file, "--json")
    sensor = result.report["sensors"][0]
    assert (result.modes, sensor["skipped"], "was cut off" in result.stderr) == (MODES, 0, True)
    assert 270 < sensor["messages"] < 300


def test_a_packed_file_that_was_cut_off_gives_what_it_has(tmp_path):
    noise = random.Random(1)
    events = [
        each for event in drive() for each in (event, Event(event[0], "/camera", image(0, noise.randbytes(3000))))
    ]
    file = file_of(write_bag(tmp_path / "bag", events, "mcap", "file"))
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    assert 150 < messages_before_the_cut(replay(tmp_path, file, "--json")) < 210


def test_the_log_that_a_killed_recorder_left_is_read_and_not_merged(tmp_path):
    bag = write_bag(tmp_path / "bag", drive()[:100], "sqlite3")
    file = file_of(bag)
    database = sqlite3.connect(file)
    database.execute("PRAGMA journal_mode = WAL")
    for received, _, message in drive()[100:]:
        database.execute("INSERT INTO messages VALUES (NULL, 1, ?, ?)", (nanoseconds(received), serialised(message)))
    database.commit()
    left = Path(shutil.copytree(bag, tmp_path / "left", ignore=shutil.ignore_patterns("*-shm")))
    database.close()

    before = contents(left)
    assert messages_before_the_cut(replay(tmp_path, left, "--json")) == 401
    assert contents(left) == before

    # Closed in order, it has no log, and gets none.
    before = contents(bag)
    assert_whole(replay(tmp_path, bag, "--json"))
    assert contents(bag) == before


def test_topics_that_are_not_needed_are_not_decoded(tmp_path):
    first = Event(0, "/camera", image(0, b"x"))
    large, broken = Event(5, "/camera", bytes(70_000_000)), Event(6, "/camera", b"\x28\xb5\x2f\xfd no image")
    events = sorted([first, large, broken, *drive()], key=lambda event: event.received)
    assert_whole(replay(tmp_path, write_mcap(tmp_path / "bag.mcap", events), "--json"))


def record(opcode, body):
    return struct.pack("<BQ", opcode, len(body)) + body


def with_chunk(file, packed, declared):
    """Adds a chunk to the end of a file that has no summary."""
    whole = write_mcap(file, drive(1), use_chunking=False).read_bytes()
    head = (
        struct.pack("<QQQII", nanoseconds(2), nanoseconds(2), declared, 0, 4) + b"zstd" + struct.pack("<Q", len(packed))
    )
    data = whole[: whole.rindex(struct.pack("<BQ", 0x0F, 4))]
    file.write_bytes(data + record(6, head + packed) + record(0x0F, bytes(4)) + record(2, bytes(20)) + MAGIC)
    return file


@pytest.fixture(scope="module")
def zeros():
    """A frame of 100 MB. Frames may follow each other."""
    return zstandard.compress(bytes(100_000_000))


def test_what_unpacks_to_far_more_than_it_declares_is_refused(tmp_path, zeros):
    file, harmless = tmp_path / "bag.mcap", record(0x80, b"x")
    assert replay(tmp_path, with_chunk(file, zstandard.compress(harmless), len(harmless))).status == 0

    packed = zstandard.compress(harmless) + zeros * 100
    replay(tmp_path, with_chunk(file, packed, len(harmless))).assert_refused("bag.mcap", "more than the 10 bytes")
    replay(tmp_path, with_chunk(file, packed, 10**10)).assert_refused("declares 10000000000 bytes")

    file.write_bytes(zstandard.compress(MAGIC) + zeros * 100)
    replay(tmp_path, file).assert_refused("unpacks to over 1000 times its size")
    write_mcap(file, [*drive(1), Event(2, "/odom", zeros * 100)])
    replay(tmp_path, file).assert_refused("a message of `/odom` unpacks to more than")
    write_mcap(file, [*drive(1), Event(2, "/odom", bytes(70_000_000))])
    replay(tmp_path, file).assert_refused("over 64 MB")


@pytest.mark.parametrize("compression", list(CompressionType))
def test_a_damaged_chunk_or_summary_is_refused(tmp_path, compression):
    file = write_mcap(tmp_path / "bag.mcap", drive(), compression=compression)
    whole = file.read_bytes()
    chunk = whole.index(struct.pack("<Q", nanoseconds(0)))
    for place in (chunk - 9, chunk - 6, chunk + 17, chunk + 300, len(whole) - 400, len(whole) - 22):
        file.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        replay(tmp_path, file).assert_refused("bag.mcap: the bag is damaged at byte")


def test_a_damaged_time_is_refused_even_with_no_checksum(tmp_path):
    file = file_of(write_bag(tmp_path / "bag", drive()))
    file.write_bytes(file.read_bytes().replace(struct.pack("<Q", nanoseconds(5)), struct.pack("<Q", 7), 1))
    replay(tmp_path, file).assert_refused("damaged", "the message of 7 ns")


def test_a_damaged_database_is_refused(tmp_path):
    file = file_of(write_bag(tmp_path / "bag", drive(), "sqlite3"))
    whole = file.read_bytes()
    file.write_bytes(whole[: 40 * 4096] + b"\xff" * 4096 + whole[41 * 4096 :])
    replay(tmp_path, file).assert_refused("bag.db3: the bag is damaged")

    for script, words in [
        ("UPDATE messages SET timestamp = -5 WHERE id = 9", "damaged"),
        ("UPDATE messages SET data = 'text' WHERE id = 9", "damaged"),
        ("DELETE FROM messages", "holds no message"),
        ("ALTER TABLE messages RENAME TO old; CREATE VIEW messages AS SELECT * FROM old", "lacks the tables"),
    ]:
        file.write_bytes(whole)
        replay(tmp_path, change(file.parent, script)).assert_refused(words)


def test_what_is_no_ros_2_bag_is_told_apart(tmp_path):
    folder = tmp_path / "bag"
    replay(tmp_path, folder).assert_refused("bag: cannot be read")
    folder.mkdir()
    replay(tmp_path, folder).assert_refused("no .mcap or .db3 file")

    file = folder / "old.bag"
    file.write_bytes(b"#ROSBAG V2.0\n" + bytes(100))
    for path in (file, folder):
        replay(tmp_path, path).assert_refused("ROS 1", "rosbags-convert")
    for data, words in [(b"version https://", "neither MCAP nor sqlite3"), (b"", "no message"), (MAGIC, "no message")]:
        file.write_bytes(data)
        replay(tmp_path, file).assert_refused(words)
    replay(tmp_path, write_mcap(file, drive(1), encoding="json")).assert_refused("`json`", "only CDR")


def test_an_older_bag_takes_its_types_from_our_list_a_folder_or_a_sourced_ros(tmp_path):
    bare = {"PATH": os.environ["PATH"]}
    assert_whole(replay(tmp_path, as_before_iron(write_bag(tmp_path / "a", drive(), "sqlite3")), "--json", env=bare))

    events = [Event(time, "/seen", sightings(time, [(7, at.pose.pose.position.x)])) for time, _, at in drive()]
    params = parameters({**WHEELS, "topic": "seen", "type": "robot_msgs/msg/Sightings", "field": "seen[0].range"})
    bag = write_bag(tmp_path / "b", events, "sqlite3")
    assert_whole(replay(tmp_path, bag, "--json", params=params, env=bare))
    replay(tmp_path, as_before_iron(bag), params=params, env=bare).assert_refused("robot_msgs/Sightings", "--messages")

    share = tmp_path / "install/share"
    for package, texts in [("robot_msgs", OWN_TYPES), ("another", {"Sighting": "string name"})]:
        (share / package / "msg").mkdir(parents=True)
        for name, text in texts.items():
            (share / package / f"msg/{name}.msg").write_text(text)
    (share / "circle").symlink_to(share)
    renamed = shutil.copytree(share / "robot_msgs/msg", tmp_path / "renamed")
    for folder in (share.parent, share / "robot_msgs", share / "robot_msgs/msg", renamed):
        assert_whole(replay(tmp_path, bag, "--json", "--messages", folder, params=params, env=bare))

    index = share / "ament_index/resource_index/rosidl_interfaces"
    index.mkdir(parents=True)
    (index / "robot_msgs").touch()
    assert_whole(replay(tmp_path, bag, "--json", params=params, env={**bare, "AMENT_PREFIX_PATH": str(share.parent)}))
    replay(tmp_path, bag, "--messages", tmp_path / "nowhere", params=params).assert_refused("nowhere: cannot be read")


def test_the_types_that_we_know_are_those_of_humble():
    lines = (ROOT / "src/bag/known_types.txt").read_text().splitlines()
    assert len(lines) > 50
    for name, members in (line.split(": ") for line in lines):
        full = name.replace("/", "/msg/")
        assert get_types_from_msg(members.replace(", ", "\n"), full)[full][1] == STORE.fielddefs[full][1]


def test_a_definition_that_stands_for_billions_of_members_is_refused(tmp_path):
    nested = "".join(f"T{depth} a\nT{depth} b\n===\nMSG: nav_msgs/T{depth}\n" for depth in range(30)) + "bool last"
    for definition, words in [(nested, "far more members"), ("T[] a\n===\nMSG: nav_msgs/T\nbool[0] b", "bool[0]")]:
        bag = write_mcap(tmp_path / "bag.mcap", [Event(0, "/odom", odometry(0, 0, 0))], definition)
        replay(tmp_path, bag).assert_refused(words)


def test_a_topic_that_is_not_in_the_bag_gets_a_list_of_those_that_are(tmp_path):
    events = [*drive(1, "/robot/odom"), Event(1, "/tag", new("std_msgs/String", "a"))]
    bag = write_bag(tmp_path / "bag", events)
    listed = ["/robot/odom  nav_msgs/msg/Odometry", "/tag  std_msgs/msg/String"]
    replay(tmp_path, bag).assert_refused("wheels.topic", "no topic `/odom`", "did you mean `/robot/odom`", *listed)
    replay(tmp_path, bag, "--namespace", "robot", "--pose", "/truth").assert_refused("--pose", "`/truth`", *listed)
    replay(tmp_path, bag, "--namespace", "robot", "--pose", "/tag").assert_refused("std_msgs/msg/String", "PoseStamped")
    replay(tmp_path, bag, params=parameters({**WHEELS, "topic": "tag"})).assert_refused("as `std_msgs/msg/String`")
