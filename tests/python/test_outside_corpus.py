"""Other people's inputs with known minima, which are optional. corpus/README.md says where they go."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

CORPUS = Path(os.environ.get("COVER_FILTER_TEST_DATA", Path(__file__).resolve().parents[3] / "shared")) / "corpus"


@pytest.mark.parametrize("family", ["circuits", "samples"])
def test_the_known_minima_are_proved(family):
    if not (CORPUS / family).is_dir():
        pytest.skip(f"the optional test data corpus/{family} is not here")
    with (CORPUS / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].startswith(f"{family}/")]
    assert rows

    for row in rows:
        command = ["cover-filter", "minimize", CORPUS / row["file"], "--json", "--time-limit=0"]
        report = json.loads(subprocess.check_output(command))
        assert report["optimal"], row["file"]
        assert report["naive_states"] == int(row["naive"]), row["file"]
        assert int(row["lower"]) <= report["states"] <= int(row["upper"]), row["file"]
