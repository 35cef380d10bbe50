"""The tags of an exported world, as the AprilTag library reads them."""

import json
import subprocess
from xml.etree import ElementTree

import numpy as np
import pupil_apriltags

PIXELS_PER_METRE, SIDE = 200, 80


class Detector(pupil_apriltags.Detector):
    def __del__(self):
        """The library's own frees the family and then writes to it, which corrupts the heap of the later tests."""


def seen_from_the_front(link):
    """Whoever looks along the link's x axis from before it has its y axis to the right."""
    image = np.zeros((SIDE, SIDE), np.uint8)
    patches = [
        [np.fromstring(visual.findtext(f".//{name}"), sep=" ") for name in ("pose", "size", "emissive")]
        for visual in link.iter("visual")
    ]
    for pose, size, colour in sorted(patches, key=lambda patch: patch[0][0]):
        corners = (pose[1:3] + np.outer([-0.5, 0.5], size[1:])) * PIXELS_PER_METRE + SIDE / 2
        (left, bottom), (right, top) = corners.round().astype(int)
        image[bottom:top, left:right] = 255 * colour[0]
    return np.ascontiguousarray(image[::-1])


def test_each_tag_of_the_family_is_read_as_its_number_upright_and_at_its_size():
    tags = [{"id": f"tag36h11:{number}" if number % 2 else number, "at": [9, 0], "facing": 0} for number in range(587)]
    regions = {"ward": {"modes": "25", "outline": [[0, 0], [4, 0], [4, 4]]}, "elsewhere": {}}
    site = {
        "format": 3,
        "environment": {"modes": ["100", "25"], "regions": regions},
        "sensors": {"wheels": {"kind": "odometer"}, "tags": {"kind": "landmark", "landmarks": tags}},
    }
    command = ["cover-filter", "export", "-", "--to", "sdf"]
    sdf = subprocess.run(command, input=json.dumps(site), capture_output=True, text=True, check=True).stdout
    links = ElementTree.fromstring(sdf).findall(".//{urn:cover_filter}landmark/..")
    assert len(links) == len(tags)

    detector = Detector("tag36h11", quad_decimate=1.0)
    for number, link in enumerate(links):
        (found,) = detector.detect(seen_from_the_front(link))
        assert (found.tag_id, found.hamming) == (number, 0)
        half = float(link[0].attrib["size"]) / 2 * PIXELS_PER_METRE
        assert np.allclose(found.corners[0] - found.center, [-half, half], atol=1)
