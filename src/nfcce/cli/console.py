"""Cut Snakemake's log to one screen: the stages, the warnings, and the report or the error."""

import re
import sys
from collections import deque
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

LOG = "logs/snakemake.log"
MOST_WARNINGS = 8
LAST_LINES = 15

# By the start of a rule's name.
STAGES = {
    "download": "Downloading",
    "simulate": "Simulating the example",
    "build": "Reading the inputs",
    "factorise": "Finding modules",
    "fit": "Finding modules",
    "stability": "Testing their stability",
    "score": "Scoring the methods",
    "study": "Running the paper's study",
    "report": "Writing the report",
}
JOB = re.compile(r"(?:local)?(?:rule|checkpoint) (\w+):")
STEPS = re.compile(r"(\d+ of \d+) steps")
JOB_LOG = re.compile(r"\s+log: (.+?)(?: \(check log.*|, \S+slurm_logs.*)?$")


class Console:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._logs: list[str] = []
        self._failed: list[str] = []
        self._stages: set[str] = set()
        self._last: deque[str] = deque(maxlen=LAST_LINES)
        self._report, self._in_error = "", False

    def follow(self, lines: Iterable[str]) -> bool:
        """Show the stages of a run, and return whether any job ran.

        If none did, as in a dry run, every line is shown as it came.
        """
        lines, early = iter(lines), []
        for line in lines:
            early.append(line)
            if line.startswith("Execute "):
                break
            if line.startswith("Creating conda environment"):  # This can take minutes.
                _say(line.rstrip())
        else:
            sys.stderr.writelines(early)
            return False
        sys.stderr.writelines(line for line in early if line.startswith("warning: "))
        (path := self.folder / LOG).parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", buffering=1, encoding="utf-8") as log:
            for line in chain(early, lines):
                log.write(line)
                self._read(line.rstrip("\n"))
        return True

    def conclude(self, succeeded: bool, interrupted: bool) -> None:
        """Show the jobs' warnings, and then where the report is or what went wrong."""
        lines = (line for path in self._logs for line in self._content(path))
        warnings = list(dict.fromkeys(line for line in lines if line.startswith("warning: ")))
        for warning in warnings[:MOST_WARNINGS]:
            _say(warning)
        if more := len(warnings[MOST_WARNINGS:]):
            _say(f"There are {more} more warnings in the jobs' logs.")
        if succeeded:
            return _say(f"The report is {self.folder / self._report}" if self._report else "Done.")
        if interrupted:
            return _say("The run was interrupted. The same command goes on from the finished jobs.")
        for path in dict.fromkeys(self._failed):
            _say(f"{self._error(path)}\nThe job's log is {self.folder / path}")
        if not self._failed:
            _say("\n".join(self._last))
        _say(f"The run stopped. Snakemake's whole log is {self.folder / LOG}")

    def _read(self, line: str) -> None:
        self._last.append(line)
        if job := JOB.fullmatch(line):
            self._in_error = False
            stage = next((x for start, x in STAGES.items() if job[1].startswith(start)), None)
            if stage and stage not in self._stages:
                self._stages.add(stage)
                _say(stage)
        elif line.startswith("Error in rule"):
            self._in_error = True
        elif log := JOB_LOG.match(line):
            (self._failed if self._in_error else self._logs).append(log[1])
        elif line.startswith("The report is "):
            self._report = line.removeprefix("The report is ")
        elif (steps := STEPS.match(line)) and sys.stderr.isatty():
            print(f"\r\x1b[K  {steps[1]} jobs done", end="", file=sys.stderr, flush=True)

    def _error(self, path: str) -> str:
        """Return the job's own error message, which ends its log."""
        lines = self._content(path)
        starts = [i for i, line in enumerate(lines) if line.startswith(("error: ", "Traceback"))]
        if starts:
            return "\n".join(lines[starts[-1] :]).strip()
        if lines and re.match("(tar|mv|rm|bash|/bin/bash): ", lines[-1]):
            return f"error: {lines[-1]}"
        return "error: a job ended with no message. It may have been killed for lack of memory."

    def _content(self, path: str) -> list[str]:
        log = self.folder / path
        return log.read_text("utf-8", "replace").splitlines() if log.is_file() else []


def _say(text: str) -> None:
    print("\r\x1b[K" * sys.stderr.isatty() + text, file=sys.stderr, flush=True)
