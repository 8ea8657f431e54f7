"""Build scbproj.html, the whole tool as one page. Needs Python with pip, and Node.js with npm."""

import argparse
import subprocess
import sys
from pathlib import Path

from tools.page.assembly import build


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.page", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("scbproj.html"), metavar="FILE")
    parser.add_argument(
        "--quick",
        action="store_true",
        help="for development: leave scbproj uncompiled and the scripts readable",
    )
    arguments = parser.parse_args()
    try:
        page = build(arguments.quick)
    except (subprocess.CalledProcessError, FileNotFoundError) as failure:
        print(f"The page was not built: {failure}", file=sys.stderr)
        return 1
    arguments.output.write_bytes(page.encode())
    print(f"Wrote {arguments.output} ({arguments.output.stat().st_size / 1e6:.1f} MB)")
    return 0


if __name__ == "__main__":
    sys.exit(main())
