"""Makes launch arguments win over a parameter file.

Passing them after the file is not enough. rcl merges sections of one name at the place of the first, so a
value under `/**` loses to any later section of the file that names the node.
"""

from collections.abc import Mapping
from pathlib import Path

import yaml
from yaml import MappingNode, Node, ScalarNode

Overrides = Mapping[str, str | bool]

PARAMETERS = "ros__parameters"
EVERY_NODE = "/**"


class LaunchError(Exception):
    """A launch argument is wrong, or something that the launch needs is missing."""


def read_flag(name: str, text: str) -> bool:
    if text.lower() in ("true", "1"):
        return True
    if text.lower() in ("false", "0"):
        return False
    raise LaunchError(f"{name}: expected true or false, found `{text}`")


def overrides_of(description_file: str = "", use_sim_time: str = "") -> dict[str, str | bool]:
    """The parameters that these launch arguments stand for. An empty argument was not given."""
    overrides: dict[str, str | bool] = {}
    if description_file:
        # A description that the parameter file gives as text must not win either.
        overrides.update(description_file=description_file, description="")
    if use_sim_time:
        overrides["use_sim_time"] = read_flag("use_sim_time", use_sim_time)
    return overrides


def with_overrides(params_file: Path | None, overrides: Overrides) -> str:
    """The text of a parameter file that is `params_file`, with `overrides` in each of its sections.

    It works on YAML's syntax tree, since rcl and Python disagree on what a bare `Y` or `1e3` means.
    """
    root = read_tree(params_file) if params_file else mapping()
    if overrides and not any(key.value == EVERY_NODE for key, _ in root.value):
        root.value.append((text(EVERY_NODE), mapping((text(PARAMETERS), mapping()))))
    override_sections(root, overrides)
    return str(yaml.serialize(root, Dumper=yaml.BaseDumper, allow_unicode=True))


def read_tree(params_file: Path) -> MappingNode:
    # launch_ros would only warn of a missing file, and run the node with its defaults.
    if not params_file.is_file():
        raise LaunchError(f"params_file: there is no file {params_file}")
    try:
        root = yaml.compose(params_file.read_bytes(), yaml.BaseLoader)
    except (OSError, yaml.YAMLError) as error:
        raise LaunchError(f"params_file: {params_file} cannot be read: {error}") from None
    if not isinstance(root, MappingNode):
        raise LaunchError(f"params_file: {params_file} has no section such as `/**: {{{PARAMETERS}: ...}}`")
    if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(params_file.read_bytes())):
        raise LaunchError(f"params_file: {params_file} has a YAML alias, which ROS does not read")
    return root


def override_sections(parent: MappingNode, overrides: Overrides) -> None:
    for key, child in parent.value:
        if not isinstance(child, MappingNode):
            continue
        if key.value == PARAMETERS:
            kept = [(name, value) for name, value in child.value if str(name.value) not in overrides]
            child.value = kept + [(text(name), scalar(value)) for name, value in overrides.items()]
        else:
            override_sections(child, overrides)


def mapping(*entries: tuple[Node, Node]) -> MappingNode:
    return MappingNode(yaml.BaseLoader.DEFAULT_MAPPING_TAG, list(entries))


def text(value: str, style: str | None = None) -> ScalarNode:
    return ScalarNode(yaml.BaseLoader.DEFAULT_SCALAR_TAG, value, style=style)


def scalar(value: str | bool) -> ScalarNode:
    return text(str(value).lower()) if isinstance(value, bool) else text(value, style='"')
