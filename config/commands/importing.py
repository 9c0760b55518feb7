import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from config.commands.database import open_database
from config.commands.tables import content_of, how_to_answer
from riskengine import InputError
from riskengine.support.spelling import counted
from wells.tables import CellError, answers_from, columns_from


def _import(options: Namespace) -> dict[str, Any]:
    content = content_of(options.file)
    open_database()
    from barriers.importing.kind import Options
    from barriers.importing.kinds import kind_named
    from barriers.importing.running import import_table
    from wells.actors import COMMAND_LINE

    settings = {key: getattr(options, key, None) for key in Options.model_fields} | {
        "columns": columns_from(options.map),
        "answers": answers_from(options.answer),
    }
    kind, name = kind_named(options.kind), Path(options.file).name
    outcome = import_table(COMMAND_LINE, kind, content, Options.parse(settings), name, options.dry_run)
    result = outcome.to_dict(None if options.json else 0)
    for error, question in zip(result["errors"], outcome.table.questions, strict=False):
        error["message"] += how_to_answer(question)
    if not options.json:
        result["notes"] += [
            f"Not asked, so the default stands: {one.text}{how_to_answer(one)}" for one in outcome.table.offers
        ]
    return result


def _summary(result: dict[str, Any], dry_run: bool) -> str:
    tally = "{new:,} new, {changed:,} changed, {known:,} already known, {refused:,} with errors."
    verdict = "Stored." if result["stored"] else "Nothing was stored."
    if result["counts"]["refused"] and not result["stored"] and not dry_run:
        verdict += " Correct the errors, or add --valid-only to store the other rows."
    columns = [f"{key}: column {heading}" for key, heading in result["columns"].items()]
    return "\n".join(
        [
            *columns,
            *result["notes"],
            *(str(CellError(**change)) for change in result["changes"]),
            f"{counted(result['counts']['rows'], result['counted'])}: {tally.format(**result['counts'])} {verdict}",
        ]
    )


def run(options: Namespace) -> int:
    try:
        result = _import(options)
    except (InputError, OSError) as error:
        if options.json:
            print(json.dumps({"rows": [], "errors": [{"row": None, "column": None, "message": str(error)}]}))
        raise
    for fault in result["errors"]:
        print(CellError(**fault), file=sys.stderr)
    print(json.dumps(result, allow_nan=False) if options.json else _summary(result, options.dry_run))
    return int(bool(result["errors"]) and not result["stored"])
