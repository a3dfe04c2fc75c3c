"""Finds the cmdp command, and runs it."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

DONE, LIMIT_NOT_MET = 0, 3


class CommandError(RuntimeError):
    """The command refused its input or failed. The message is its own."""


def find() -> str:
    """The one that CMDP names, or that of the archive or checkout around this package, or one on the path."""
    home = Path(__file__).resolve().parents[2]
    beside = [home / "bin" / ("cmdp.cmd" if os.name == "nt" else "cmdp"), home / "cmdp"]
    found = os.environ.get("CMDP") or next((str(path) for path in beside if path.is_file()), shutil.which("cmdp"))
    if not found:
        raise CommandError("There is no cmdp command on the path. Set the variable CMDP to the archive's bin/cmdp.")
    return found


def run(arguments: Sequence[str | Path], verbose: bool) -> list[str]:
    """Runs it to its end, and returns its warnings. Interrupted, it first writes a checkpoint."""
    command = find()
    # What the caller can import, the environment's processes can too.
    variables = {**os.environ, "PYTHONPATH": os.pathsep.join(os.path.abspath(folder) for folder in sys.path)}
    lines: list[str] = []
    try:
        process = subprocess.Popen(
            [command, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=variables,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise CommandError(f"{command} cannot be run ({error}). Set the variable CMDP to bin/cmdp.") from None
    with process:
        try:
            for line in process.stdout or ():
                lines.append(line)
                if verbose:
                    print(line, end="")
        except KeyboardInterrupt:
            process.send_signal(signal.SIGTERM)
            process.communicate()
            raise
    if process.returncode not in (DONE, LIMIT_NOT_MET):
        first = next((at for at, line in enumerate(lines) if line.startswith("Error: ")), 0)
        raise CommandError("".join(lines[first:]).removeprefix("Error: ").strip())
    return [line.removeprefix("Warning: ").strip() for line in lines if line.startswith("Warning: ")]
