"""Our files, as other people's parsers read them."""

import copy
import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = jsonschema.Draft7Validator(json.loads((ROOT / "schema/cover_filter.schema.json").read_text()))
NAMES = [
    "Y",
    "N",
    "no",
    "on",
    "null",
    "~",
    "007",
    "1.10",
    "1e3",
    "0x10",
    "1_000",
    "12:30",
    "2001-01-01",
    "=",
    "<<",
    "-",
    "a\"b'<&\\",
    "two\nlines",
    "Küche",
]


def cover_filter(*arguments, stdin=""):
    return subprocess.run(["cover-filter", *arguments], input=stdin, capture_output=True, text=True, check=False)


def test_names_read_the_same_in_yaml_1_1():
    states = {
        name: {"outputs": [name], "next": {name: after}}
        for name, after in zip(NAMES, NAMES[1:] + NAMES[:1], strict=True)
    }
    body = {"initial": "Y", "states": states}
    assert yaml.safe_load(cover_filter("naive", "-", stdin=json.dumps({"filter": body})).stdout)["filter"] == body

    vertices = [[0, index, {"name": name}] for index, name in enumerate(NAMES)]
    graph = {"levels": {"two\nlines": {"vertices": vertices, "lanes": [[0, 1, {}]]}, "#": {}}}
    imported = yaml.safe_load(cover_filter("import", "-", "--modes", "on,off", stdin=json.dumps(graph)).stdout)
    assert (list(imported["environment"]["regions"]), imported["environment"]["modes"]) == (NAMES, ["on", "off"])
    assert imported["sensor_model"]["crossings"] == [{"from": "Y", "to": "N", "emits": "N"}]


@pytest.mark.parametrize("example", ["drone_house.yaml", "door_beams.yaml", "villa.yaml", "workshop.geojson"])
def test_the_schema_accepts_the_examples_and_what_is_made_of_them(example):
    SCHEMA.check_schema(SCHEMA.schema)
    text = (ROOT / "config" / example).read_text()
    if example.endswith("geojson"):
        text = cover_filter("import", "-", stdin=text).stdout
    for document in [
        text,
        cover_filter("minimize", "-", stdin=text).stdout,
        cover_filter("minimize", "-", "--json", stdin=text).stdout,
    ]:
        SCHEMA.validate(yaml.safe_load(document))


def test_the_schema_accepts_a_site_with_landmarks():
    hospital = ROOT / "config/hospital"
    site = cover_filter(
        "import", "--zones", hospital / "zones.yaml", "--landmarks", hospital / "tags.yaml", "--start", "7,5"
    )
    document = yaml.safe_load(site.stdout)
    SCHEMA.validate(document)
    del document["sensors"]["tags"]["landmarks"][0]["at"]
    assert not SCHEMA.is_valid(document)


def test_the_schema_accepts_every_site():
    sites = list((ROOT / "corpus/sites").glob("*.yaml"))
    assert sites
    for site in sites:
        SCHEMA.validate(yaml.safe_load(site.read_text()))


def variants(value, path=()):
    """Each way to misspell, remove or empty one part of a document, or to give it the wrong shape."""
    parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else []
    for key, part in parts:
        yield from [((*path, key), change) for change in ["misspell", "remove", [], {"odd": {}}, "word"]]
        yield from variants(part, (*path, key))


def changed(document, path, change):
    document = parent = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    if change == "misspell" and isinstance(parent, dict):
        parent[path[-1] + "x"] = parent.pop(path[-1])
    elif change in ("misspell", "remove"):
        del parent[path[-1]]
    else:
        parent[path[-1]] = change
    return document


@pytest.mark.parametrize(
    "command",
    [
        "cat door_beams.yaml",
        "cat drone_house.yaml",
        "cover-filter minimize drone_house.yaml",
        "cat ../corpus/sites/by_hand_redundant.yaml",
        "cat ../corpus/sites/by_hand_shadow.yaml",
    ],
)
def test_the_schema_and_the_parser_refuse_the_same(command):
    document = yaml.safe_load(subprocess.check_output(command.split(), cwd=ROOT / "config"))
    refusals = 0
    for path, change in variants(document):
        variant = changed(document, path, change)
        ended = cover_filter("naive", "-", stdin=json.dumps(variant))
        # A schema cannot follow a name to where it is declared.
        is_about_names = any(
            cause in ended.stderr
            for cause in ["unknown region", "unknown mode", "unknown state", "unknown sensor `", "reading of"]
        )
        if not SCHEMA.is_valid(variant):
            assert ended.returncode == 2, (path, change)
            refusals += 1
        else:
            assert ended.returncode != 2 or is_about_names, (path, change, ended.stderr)
    assert refusals > 20


@pytest.mark.parametrize("gazebo", ["harmonic", "classic"])
@pytest.mark.parametrize("scene", ["drone_house.yaml", "museum.yaml", "villa.yaml", "hospital"])
def test_sdformat_accepts_the_worlds(scene, gazebo, tmp_path):
    tool = shutil.which("ign") or shutil.which("gz")
    if tool is None or subprocess.run([tool, "sdf", "--versions"], capture_output=True, check=False).returncode != 0:
        pytest.skip("libsdformat's checker is not installed")
    world, source, flags = tmp_path / "world.sdf", ROOT / "config" / scene, ["--gazebo", gazebo]
    if source.is_dir():
        files = ["--zones", source / "zones.yaml", "--landmarks", source / "tags.yaml"]
        text, flags = cover_filter("import", *files).stdout, [*flags, "--map", source / "map.yaml"]
    else:
        text = source.read_text()
    for name in ["pantry", '"tag36h11:10"']:
        text = text.replace(name, '"<pan::try> & \\"__co__\\"\\n"')
    assert cover_filter("export", "-", "--to", "sdf", *flags, "-o", str(world), stdin=text).returncode == 0
    checked = subprocess.run([tool, "sdf", "--check", world], capture_output=True, text=True, check=False)
    assert checked.stdout.strip() == "Valid."
    assert "Warning" not in checked.stderr
    assert "Error" not in checked.stderr


def test_the_managed_dds_profile_adds_only_a_participant():
    """Fast DDS reads one file of profiles, so the managed one has to repeat the other."""

    def profiles(name):
        root = ElementTree.parse(ROOT / "config" / name).getroot()
        return [ElementTree.canonicalize(ElementTree.tostring(each), strip_text=True) for each in root]

    participant, *others = profiles("fastdds_managed.xml")
    assert 'profile_name="cover_filter_participant"' in participant
    assert others == profiles("fastdds.xml")
