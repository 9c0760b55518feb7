import numpy as np
import pytest

from riskengine import InputError
from riskengine.dematel import Dematel
from riskengine.studies import example


def study(*matrices, **more):
    experts = [{"name": str(index), "matrix": np.asarray(matrix).tolist()} for index, matrix in enumerate(matrices)]
    return Dematel.parse(
        {"factors": [{"name": name} for name in "ABCDEF"[: len(matrices[0])]], "experts": experts, **more}
    )


@pytest.mark.parametrize("normalise_by", ["row", "row_or_column"])
@pytest.mark.parametrize("seed", range(5))
def test_influence_is_the_sum_over_chains_of_every_length(seed, normalise_by):
    matrices = np.random.default_rng(seed).integers(0, 5, (3, 6, 6)) * (1 - np.eye(6))
    mean = matrices.mean(axis=0)
    direct = mean / max(*mean.sum(axis=1), *(mean.sum(axis=0) if normalise_by != "row" else ()))
    total = sum(np.linalg.matrix_power(direct, length) for length in range(1, 900))
    factors = study(*matrices, normalise_by=normalise_by).solve()["factors"]
    assert [f[key] for key in "rd" for f in factors] == pytest.approx([*total.sum(axis=1), *total.sum(axis=0)])


def test_the_examples_subsystems():
    found = [
        row[key]
        for row in example("platform-factors").model.solve()["subsystems"]
        for key in ("prominence", "relation")
    ]
    assert found == pytest.approx([1.676, 0.103, 0.793, -0.307, 1.212, -0.315, 1.934, 0.793], abs=6e-4)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0, 4, 0], [4, 0, 0], [1, 0, 0]], "singular: A, B all"),
        ([[0, 0], [0, 0]], "Every score is 0"),
        ([[0, 5], [1, 0]], r"matrix\[0\]\[1\].*0 to 4"),
        ([[1, 2], [1, 0]], "no factor acts on itself"),
    ],
)
def test_what_has_no_answer_says_why(matrix, message):
    with pytest.raises(InputError, match=message):
        study(matrix).solve()


def test_an_event_has_the_averages_of_its_factors():
    events = example("platform-factors").model.solve()["events"]
    assert [len(row["factors"]) for row in events] == [2, 3, 1, 1, 5, 1, 5, 5, 4, 3, 2, 2, 1]
    # From the paper's printed R + D and R − D of A1 and A2.
    assert [events[0]["prominence"], events[0]["relation"]] == pytest.approx([(1.911 + 2.352) / 2, (0.537 - 0.426) / 2])


@pytest.mark.parametrize("seed", range(4))
def test_rounding_makes_no_factor_a_cause(seed):
    half = np.random.default_rng(seed).integers(0, 3, (6, 6))
    factors = study((half + half.T) * (1 - np.eye(6))).solve()["factors"]
    assert {(factor["relation"], factor["is_key"]) for factor in factors} == {(0, False)}
