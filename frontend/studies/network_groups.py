"""A network's common-cause groups and distributions, as tables of its editor."""

from frontend.shared.grid import Column, Grid

_MODELS = {"beta": "Beta factor", "mgl": "Multiple Greek letters", "alpha": "Alpha factors"}


def grids() -> list[Grid]:
    return [
        Grid(
            "common_causes",
            "Common-cause groups",
            [
                Column("id", "Group", width=14),
                Column("model", "Model", width=22, choices=list(_MODELS.items())),
                Column("members", "Members", "list", 40, suggest="nodes.id"),
                Column("factors", "Factors", "numbers", 22),
            ],
            "Members are basic events with the same total probability. Give one beta factor; Greek letters from beta on; "
            "or alpha factors from one member up, which sum to 1. Separate numbers with spaces.",
        ),
        Grid(
            "distributions",
            "Distributions",
            [
                Column("id", "Event, group or name", width=20, suggest="nodes.id"),
                Column("expression", "Expression", width=70),
            ],
            "For uncertainty, such as lognormal-deviate(0.01, 3, 0.95): a mean, an error factor and its level. "
            "The mean must be the event's probability. Events that use the same name share its draws.",
        ),
    ]
