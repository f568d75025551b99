"""The `pvdesign` command."""

import json
import os
import sys
from collections.abc import Sequence

from pvdesign.base.errors import InputError
from pvdesign.cli.output import progress_line
from pvdesign.cli.parser import parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Bad input gives status 2 and one message on standard error."""
    try:
        options = parser().parse_args(arguments)
        with progress_line():
            output = options.command(options)
    except InputError as error:
        print(f"pvdesign: {error}", file=sys.stderr)
        return 2
    try:
        if output:
            text = json.dumps(output.data, indent=2, allow_nan=False) if options.json else output.text()
            encoding = sys.stdout.encoding or "utf-8"
            print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:  # as in `pvdesign list cells | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
