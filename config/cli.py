"""The ``leakpath`` command. Each command's module is imported only when it runs."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from config.console import prepare_output
from config.memory import collect_less_often, fit_address_limit
from riskengine import InputError, __version__

ROLES = ("viewer", "engineer", "manager", "admin")


def _processes(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 64:
        raise argparse.ArgumentTypeError("must be a whole number from 1 to 64")
    return int(text)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


def _reading_flags(parser: argparse.ArgumentParser, by_heading: bool = True) -> None:
    if by_heading:
        parser.add_argument(
            "--map", action="append", default=[], metavar="FIELD=COLUMN", help="choose a column by heading"
        )
        parser.add_argument("--header-row", type=int, metavar="N", help="the row of headings, counted from 1")
    parser.add_argument("--sheet", metavar="NAME")
    parser.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    parser.add_argument("--separator", choices=("comma", "semicolon", "tab", "bar"))
    parser.add_argument("--decimal", choices=("point", "comma"))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("leakpath", description="Quantitative integrity of oil and gas wells.")
    parser.add_argument("--version", action="version", version=f"leakpath {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: str, summary: str, json: bool = False) -> argparse.ArgumentParser:
        # Abbreviated flags would stop working when a later release adds a flag.
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(run=run)
        if json:
            sub.add_argument("--json", action="store_true", help="print nothing but JSON")
        return sub

    serve = command("serve", "serve:serve", "Migrate and serve. A first run creates the administrator.")
    demo = command("demo", "serve:demo", "Serve an example fleet, kept apart from real data.")
    for server in (serve, demo):
        server.add_argument("--port", type=_port, default=8000, help="default 8000; 0 takes any free port")
        server.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: loopback)")
    serve.add_argument(
        "--processes",
        type=_processes,
        default=os.environ.get("LEAKPATH_PROCESSES") or None,
        help="that answer requests (default: one for each core, at most 4)",
    )
    demo.add_argument("--reset", action="store_true", help="discard the demo's data and start afresh")

    worker = command("worker", "workers:worker", "Run a Celery worker (needs REDIS_URL).")
    worker.add_argument("--concurrency", type=int, default=2, help="processes (default 2)")
    command("beat", "workers:beat", "Run the periodic sweep's scheduler (needs REDIS_URL).")

    user = command("create-user", "users:create_user", "Create a user.")
    user.add_argument("name")
    user.add_argument("--role", required=True, choices=ROLES)
    user.add_argument("--token", action="store_true", help="print an API token as the last line")
    user.add_argument("--read-only", action="store_true", help="with --token: a token that changes nothing")
    command("reset-password", "users:reset_password", "Give a user a new password.").add_argument("name")

    command("backup", "backup:backup", "Write the whole database, attachments included, to a new file.").add_argument(
        "file", metavar="FILE"
    )
    command("restore", "backup:restore", "Fill an empty database from a backup.").add_argument("file", metavar="FILE")

    assess = command("assess", "assess:run", "Assess well files, without a database.", json=True)
    assess.add_argument("files", nargs="+", metavar="FILE")
    assess.add_argument("--as-of", metavar="DATE", help="ISO date or time (default: today)")
    assess.add_argument("--step-days", type=float, metavar="N", help="add the frequency curve at this step")

    diagnose = command("diagnose", "diagnose:run", "Rank the failures that could explain a pressure.", json=True)
    diagnose.add_argument("file", metavar="FILE")
    diagnose.add_argument("--cavity", metavar="ID", required=True, help="the one under pressure, such as annulus-a")
    diagnose.add_argument("--as-of", metavar="DATE", help="ISO date or time (default: today)")
    diagnose.add_argument("--since", metavar="DATE", help="when the pressure was first seen (default: as-of)")
    diagnose.add_argument("--normal-at", metavar="DATE", help="when it last read normal, for monitored modes")
    diagnose.add_argument("--quiet", metavar="ID", action="append", default=[], help="a cavity known to be quiet")

    pipe = command("pipe", "construction:pipe", "Rate a pipe for burst and collapse.", json=True)
    pipe.add_argument("od", metavar="OD", help="inches, such as 9.625 or '9 5/8'")
    pipe.add_argument("weight", metavar="WEIGHT", type=float, help="lb/ft")
    pipe.add_argument("grade", metavar="GRADE", help="such as P110")
    pipe.add_argument("--wall", type=float, metavar="INCHES", help="for a size that is not standard")
    limits = command(
        "limits", "construction:limits", "Give the annulus limits of a well file's construction.", json=True
    )
    limits.add_argument("file", metavar="FILE")

    table = command("import", "importing:run", "Import a CSV, TSV or XLSX table: every row, or none.", json=True)
    table.add_argument("kind", metavar="KIND", help="wells, construction, events, bleed-downs, pressures or wall-loss")
    table.add_argument("file", metavar="FILE")
    table.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
    table.add_argument("--valid-only", action="store_true", help="store the valid rows even if others have errors")
    table.add_argument(
        "--update", action="store_true", help="let the file change wells, events and limits that are stored"
    )
    table.add_argument("--answer", action="append", default=[], metavar="KEY=ANSWER", help="answer a question")
    table.add_argument("--ask-all", action="store_true", help="ask instead of taking any default")
    table.add_argument("--time-zone", metavar="ZONE", help="of times that name none, such as Europe/Oslo")
    table.add_argument("--log-complete-from", metavar="DATE", help="assume that earlier tests were passed on schedule")
    table.add_argument(
        "--layout", metavar="NAME", help="a saved layout, or none (default: the one with these headings)"
    )
    table.add_argument("--save-layout", metavar="NAME", help="keep these choices for the next such file")
    for name, example in (("well", "NAME"), ("annulus", "A"), ("unit", "bar|psi|kPa")):
        table.add_argument(f"--{name}", metavar=example, help="of pressures, where the file does not say")
    table.add_argument("--date-order", choices=("dmy", "mdy", "ymd"))
    _reading_flags(table)

    network = command("network", "network:run", "Solve a fault tree, event tree or Bayesian network.", json=True)
    network.add_argument("file", metavar="FILE-OR-EXAMPLE", help="a study file, XDSL, BIF or Open-PSA")
    network.add_argument("more", nargs="*", metavar="FILE", help="the other files of an Open-PSA model")
    network.add_argument("--mission-time", type=float, metavar="HOURS", help="of an Open-PSA model (default 8760)")
    network.add_argument(
        "--uncertainty", type=int, nargs="?", const=10_000, metavar="N", help="draw N samples of the deviates"
    )
    network.add_argument("--evidence", action="append", default=[], metavar="NODE=STATE")
    network.add_argument("--target", action="append", default=[], metavar="NODE", help="default: every node")
    network.add_argument(
        "--cut-sets", type=int, nargs="?", const=100, metavar="N", help="count them, and list the N greatest"
    )

    dematel = command("dematel", "dematel:run", "Rank factors by their influence on each other.", json=True)
    dematel.add_argument(
        "files", nargs="+", metavar="FILE", help="a matrix for each expert, or a study file or example"
    )
    dematel.add_argument(
        "--normalise-by", choices=("row", "row_or_column"), help="the greatest such sum (default: row)"
    )
    dematel.add_argument("--highest-score", type=float, metavar="N", help="default 4")
    _reading_flags(dematel, by_heading=False)

    hba = command("hba", "hba:run", "Pool failure data from several sources.", json=True)
    hba.add_argument(
        "file", metavar="FILE", help="a table of source, failures and exposure; or a study file or example"
    )
    hba.add_argument("--model", choices=("binomial", "poisson", "exponential"), type=str.lower)
    hba.add_argument("--blank", choices=("none_observed", "not_recorded"), help="what a dash or blank means")
    hba.add_argument("--own-case", nargs=2, metavar=("FAILURES", "EXPOSURE"))
    priors = hba.add_mutually_exclusive_group()
    priors.add_argument("--prior", nargs=2, metavar=("MEAN", "ERROR_FACTOR"))
    priors.add_argument("--pooled-prior", action="store_true", help="for rare failures on demand, from few sources")
    priors.add_argument("--gamma-priors", nargs=4, metavar=("SHAPE", "RATE") * 2, help="on alpha, then on beta")
    _reading_flags(hba)

    bop = command("bop", "bop:run", "Follow a blowout preventer's reliability through a campaign.", json=True)
    bop.add_argument("file", metavar="FILE-OR-EXAMPLE")
    bop.add_argument("--coverage", type=float, metavar="C", help="the fixed coverage factor (default: the study's)")

    command("solve", "studies:solve", "Print all the results of any study, as JSON.", json=True).add_argument(
        "file", metavar="FILE-OR-EXAMPLE"
    )
    command("example", "studies:example", "Print an example as a study file to edit, or list them.").add_argument(
        "name", nargs="?"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_output()
    fit_address_limit()
    collect_less_often()
    options = _parser().parse_args(arguments)
    # The engine's matrices are small: a pool of BLAS threads only contends with other workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    module, function = options.run.split(":")
    try:
        return getattr(import_module(f"config.commands.{module}"), function)(options) or 0
    except InputError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"{error.filename}: {error.strerror}." if error.filename else error, file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        # Django is imported late, and most commands never need it.
        from django.db import OperationalError

        if not isinstance(error, OperationalError):
            raise
        print(f"The database is busy or cannot be reached, so nothing was stored: {error}", file=sys.stderr)
    return 1
