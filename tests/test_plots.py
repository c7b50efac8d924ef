import matplotlib.pyplot as plt
import pytest

import abcgsx
from abcgsx.formats.output import save_figure
from abcgsx.plots import plot_run


def test_the_plots_draw_the_result_on_the_given_axes():
    result = abcgsx.solve(abcgsx.load("eil51"), preset="paper", cycles=20, seed=1)
    _, (left, right) = plt.subplots(1, 2)
    assert (
        abcgsx.plot_tour(result, left) is left and abcgsx.plot_convergence(result, right) is right
    )
    assert (left.lines[0].get_xydata() == result.instance.coordinates[[*result.tour, 0]]).all()
    assert all(result.history[int(x) - 1] == y for x, y in right.lines[0].get_xydata())


def test_a_map_has_north_up_and_is_not_torn_at_the_date_line():
    pacific = abcgsx.Instance.from_coordinates([[-18, 178], [-14, -172]], "haversine")
    points = abcgsx.plot_tour(abcgsx.solve(pacific)).lines[1].get_xydata()
    assert points.tolist() == [[178, -18], [188, -14]]


def test_labels_are_not_read_as_mathematics(inputs, tmp_path):
    save_figure(
        plot_run(abcgsx.solve(abcgsx.load(inputs / "awkward-labels.csv"))), tmp_path / "a.svg"
    )
    assert "$a_$" in (tmp_path / "a.svg").read_text()  # as mathematics, it would not parse


def test_a_matrix_has_no_tour_to_draw():
    with pytest.raises(abcgsx.InputError, match="no coordinates"):
        abcgsx.plot_tour(abcgsx.solve(abcgsx.Instance.from_matrix([[0, 1], [1, 0]])))
