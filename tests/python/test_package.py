"""What `rosdep` installs is enough for all that the build can use."""

import re
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]


def test_package_xml_names_each_message_package_that_the_build_looks_for():
    cmake = (ROOT / "cmake/messages.cmake").read_text()
    (required,) = re.findall(r"set\(message_packages \$\{PROJECT_NAME\}(.*?)\)", cmake, re.DOTALL)
    (optional,) = re.findall(r"foreach\(package ([a-z0-9_ ]+)\)", cmake)
    declared = {depend.text for depend in ElementTree.parse(ROOT / "package.xml").iter("depend")}
    assert {*required.split(), *optional.split()} - declared == set()
