"""The answers to the walkthrough's exercises, kept here so that its cells give none away."""

from typing import Any

from numpy.random import Generator

from abcgsx import reference
from abcgsx.study.page import Page


def by_hand(page: Page, own: list[str], neighbours: list[str], start: str) -> None:
    *_, path = reference.grow_subtour(own, neighbours, start)
    rest = [city for city in own if city not in path]
    _fold(page, f"The path is {' '.join(path)}. Left to chance: {' '.join(rest) or 'none'}.")


def with_its_reverse(page: Page, own: list[str], start: str) -> None:
    *_, path = reference.grow_subtour(own, own[::-1], start)
    _fold(
        page,
        f"The same round trip again: from {start}, the path is {' '.join(path)}. Left in one "
        "parent is right in the other, so both sides want the same city next. The bee's own side "
        "gets it, the neighbour's stops, and the own side goes all the way round.",
    )
    at = own.index(path[0])
    page.check("The answer to exercise 2", path == own[at:] + own[:at])


def second_sweep(page: Page, d: reference.Distances, rng: Generator) -> None:
    once = [reference.sweep(reference.shuffled(range(len(d)), rng), d) for _ in range(100)]
    shortened = sum(reference.sweep(tour, d) != tour for tour in once)
    _fold(
        page,
        f"Yes: it did for {shortened} of 100 random tours. A move late in a sweep makes new edges, "
        "which the earlier edges were never tried against. So “apply 2-opt” has more than one "
        "reading, and [the sensitivity study](08_sensitivity.ipynb) tries them.",
    )
    page.check("The answer to exercise 3", shortened > 0)


def without_the_sweep(page: Page, d: reference.Distances, **settings: Any) -> None:
    _, bare = reference.abc_gsx(d, two_opt="none", **settings)
    _, swept = reference.abc_gsx(d, two_opt="sweep", **settings)
    _fold(
        page, f"Much longer: one run gave {bare[-1]:.0f}, against {swept[-1]:.0f} with the sweep."
    )
    page.check("The answer to exercise 4", bare[-1] > 1.2 * swept[-1])


def _fold(page: Page, answer: str) -> None:
    page.say(f"<details><summary>Answer</summary>\n\n{answer}\n\n</details>")
