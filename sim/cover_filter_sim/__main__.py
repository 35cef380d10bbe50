"""Runs the scene that the flags ask for, and reports on it."""

import json
import signal
import sys
import tempfile
from pathlib import Path

from . import house_run
from .arguments import parse_arguments
from .hospital import run as hospital_run
from .processes import RunFailedError, say


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with tempfile.TemporaryDirectory(prefix="cover_filter_sim_") as folder:
            result, summary, svg = (hospital_run if arguments.site else house_run).run(arguments, Path(folder))
    except RunFailedError as failure:
        say(str(failure))
        return 2

    if result["failure"] is not None:
        say(result["failure"])
    print(json.dumps(result) if arguments.json else summary)
    if arguments.picture is not None:
        try:
            arguments.picture.write_text(svg, encoding="utf-8")
        except OSError as error:
            say(f"the picture cannot be written: {error}")
            return 2
    return int(result["failure"] is not None or result["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
