import json
from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from config.commands.studies import as_table, is_study, open_model, reading_file
from riskengine import InputError, TooLargeError
from riskengine.network import Network
from riskengine.studies import load_study


def _evidence(network: Network, pairs: list[str]) -> dict[str, str]:
    known, evidence = {node.id for node in network.nodes}, dict[str, str]()
    for pair in pairs:
        # A name or a state may itself hold an equals sign.
        splits = [(pair[:at].strip(), pair[at + 1 :].strip()) for at, sign in enumerate(pair) if sign == "="]
        if not splits:
            raise InputError(f"Write NODE=STATE, not '{pair}'.", "--evidence")
        node, state = next((split for split in splits if split[0] in known), splits[0])
        alike = [own for own in network.states_of(node) if own.casefold() == state.casefold()]
        state = alike[0] if len(alike) == 1 else state
        if evidence.setdefault(node, state) != state:
            raise InputError(
                f"This evidence is impossible: '{node}' cannot be both {evidence[node]} and {state}.", "--evidence"
            )
    return evidence


def _opened(options: Namespace) -> tuple[Network, list[str]]:
    """With notes on how another tool's files were read."""
    if (not options.more and is_study(options.file)) or not Path(options.file).exists():
        if options.more or options.mission_time is not None:
            raise InputError("Further files and --mission-time need an Open-PSA file, and this is none.", options.file)
        return open_model(options.file, Network, "a network"), []
    with nullcontext() if options.more else reading_file(options.file):
        study = load_study(options.file, *options.more, mission_time=options.mission_time)
    if not isinstance(study.model, Network):
        raise InputError(f"This is a study of kind {study.kind}, not a network.", options.file)
    return study.model, study.notes.splitlines()


def _marginals(model: Network, options: Namespace) -> dict[str, dict[str, Any]]:
    evidence = _evidence(model, options.evidence)
    try:
        return model.marginals(evidence, options.target or None)
    except TooLargeError as error:
        if options.target:
            raise
        raise TooLargeError(
            f"{error} Add --target NODE for each node you need: only what it depends on is solved."
        ) from None


def _print_uncertainty(found: dict[str, Any]) -> None:
    print(f"\nUncertainty of {found['node']}, from {found['samples']:,} samples, without evidence")
    rows = [(state, *figures.values()) for state, figures in found["states"].items()]
    print(as_table(["State", "Mean", "Standard deviation", "5%", "Median", "95%"], rows))
    if found["clipped"]:
        print(f"In {found['clipped']:,} samples a probability was cut back to 0 or 1.")


def run(options: Namespace) -> None:
    model, notes = _opened(options)
    marginals = _marginals(model, options)
    result: dict[str, Any] = {"marginals": marginals} | ({"notes": notes} if notes else {})
    if options.uncertainty is not None:
        result["uncertainty"] = [model.uncertainty(key, options.uncertainty) for key in options.target or [None]]
    if options.cut_sets is not None:
        result["cut_sets"] = model.as_network().cut_sets(next(iter(options.target), None), options.cut_sets)
    if options.json:
        print(json.dumps(result, allow_nan=False))
        return
    print(
        as_table(
            ["Node", "State", "Probability"], [(key, *pair) for key, own in marginals.items() for pair in own.items()]
        )
    )
    if found := result.get("cut_sets"):
        print(f"\n{found['count']:,} minimal cut sets")
        print(
            as_table(
                ["Probability", "Events"], [(one["probability"], ", ".join(one["events"])) for one in found["sets"]]
            )
        )
    for found in result.get("uncertainty", ()):
        _print_uncertainty(found)
    if notes:
        print("", *notes, sep="\n")
