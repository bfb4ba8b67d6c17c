"""Runs the `trinity` command. Records pass through pipes, and a passphrase in the environment."""

import errno
import logging
import os
import re
import shutil
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import IO

from trinitydb._errors import (
    BY_EXIT_CODE,
    BadInputError,
    CommandNotFoundError,
    TrinityError,
    TrinityWarning,
)

_LOG = logging.getLogger("trinitydb")
_FAILURE_PREFIX = "trinity: "

# The notices that only report what was asked for. Any other one becomes a warning.
_ROUTINE = re.compile(
    r"(Read [\d,]+ rows?\. ?)?"
    r"((Nothing matched\. )?(Added|Deleted|Purged|Expired|Set up) .*)?"
    r"|.*, time = .*"  # the columns that were chosen
    r"|.*[Tt]imes with no zone are read as UTC.*"
    r"|(No record is before|Maintained the database|The database is compact).*"
    r"|(Building Trinity|(NOTE: )?Picked up).*"  # from the launcher and from Java
)


@dataclass
class Run:
    """A running command. Its notices are complete once it has ended."""

    output: IO[bytes]
    notices: list[str]

    def records(self) -> int:
        """Return the number in the command's closing notice, such as "Added 1,200 records"."""
        for notice in reversed(self.notices):
            if found := re.search(
                r"(?:Added|Deleted|Purged|Expired) ([\d,]+) (stored )?record", notice
            ):
                return int(found[1].replace(",", ""))
            if notice.startswith("No record is before"):
                return 0
        raise TrinityError("The command succeeded but gave no count. Update it and trinitydb.")


@dataclass(frozen=True)
class Command:
    """The command, with the options and the passphrase that open one database."""

    options: Sequence[str]
    passphrase: str | None = field(repr=False)

    def run(self, name: str, arguments: Sequence[str] = (), stdin: bytes = b"") -> Run:
        """Run a subcommand that prints nothing of interest to its standard output."""
        with self.start(name, arguments, stdin) as run:
            run.output.read()
        return run

    def output(self, name: str, arguments: Sequence[str] = (), stdin: bytes = b"") -> bytes:
        """Run a subcommand, and return its standard output."""
        with self.start(name, arguments, stdin) as run:
            return run.output.read()

    @contextmanager
    def start(self, name: str, arguments: Sequence[str], stdin: bytes) -> Iterator[Run]:
        """Start a subcommand, whose output the block must read to the end.

        If the block raises, the command is stopped. Otherwise a failure of the command is raised
        as the block ends.
        """
        process = self._spawn([name, *self.options, *arguments])
        assert process.stdin and process.stdout and process.stderr
        notices: list[str] = []
        # A full pipe blocks its writer, so each of the three has a thread of its own.
        threads = [
            threading.Thread(target=_feed, args=(process.stdin, stdin), daemon=True),
            threading.Thread(target=_collect, args=(process.stderr, notices), daemon=True),
        ]
        for thread in threads:
            thread.start()
        try:
            yield Run(process.stdout, notices)
            process.wait()
        finally:
            process.terminate()
            process.stdout.close()
            process.wait()
        for thread in threads:
            thread.join()
        if process.returncode != 0:
            raise _failure(process.returncode, notices)
        _report(notices)

    def _spawn(self, arguments: list[str]) -> "subprocess.Popen[bytes]":
        environment = dict(os.environ)
        if self.passphrase is not None:
            environment["TRINITY_PASSPHRASE"] = self.passphrase
        program = _find()
        pipe = subprocess.PIPE
        try:
            return subprocess.Popen(
                [program, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, env=environment
            )
        except ValueError:
            raise BadInputError("An argument or the passphrase holds a NUL. Remove it.") from None
        except OSError as error:
            if error.errno == errno.E2BIG:
                raise BadInputError(
                    "There are too many ids or conditions for one call. Make several calls."
                ) from None
            raise CommandNotFoundError(f"Cannot run {program}: {error.strerror}.") from error


def _find() -> str:
    named = os.environ.get("TRINITY_COMMAND")
    if found := shutil.which(os.path.expanduser(named or "trinity")):
        return found
    raise CommandNotFoundError(
        f"TRINITY_COMMAND is '{named}', which is not a program. Set it to the path of `trinity`."
        if named
        else "The `trinity` command is not on PATH. Install it, or set TRINITY_COMMAND to its path."
    )


def _feed(pipe: IO[bytes], content: bytes) -> None:
    # A command that stops reading has failed, and its exit code says why.
    with suppress(BrokenPipeError), pipe:
        pipe.write(content)


def _collect(pipe: IO[bytes], notices: list[str]) -> None:
    with pipe:
        notices.extend(line.decode(errors="replace").rstrip("\n") for line in pipe)


def _failure(code: int, notices: list[str]) -> TrinityError:
    causes = [line for line in notices if line.startswith(_FAILURE_PREFIX)]
    error = BY_EXIT_CODE.get(code, TrinityError)(
        causes[-1].removeprefix(_FAILURE_PREFIX)
        if causes
        else f"The command ended with code {code}."
    )
    for line in notices:
        if line not in causes:
            error.add_note(line)
    return error


def _report(notices: list[str]) -> None:
    for notice in notices:
        _LOG.info("%s", notice)
        if not _ROUTINE.fullmatch(notice):
            warnings.warn(notice, TrinityWarning, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """Return the stack level of the user's own line, which is where a warning should point."""
    depth = 1
    while (
        sys._getframe(depth).f_globals.get("__name__", "").startswith(("trinitydb.", "contextlib"))
    ):
        depth += 1
    return depth
