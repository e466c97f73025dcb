"""What all lessons on fronts share: the picture of an archive, and its answer to an offer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from reference._teaching.lesson import Lesson
from reference._teaching.wording import MINUS, listed
from reference.core.results import Result
from reference.views._book import Chapter
from reference.views._scenes import Plane

Point = tuple[int, ...]
_T = TypeVar("_T")

RESULT = Chapter(
    "The result",
    "The result is a set of solutions of which none dominates another. Each is a different "
    "compromise between the objectives. Of a large front, only some points are shown.",
)
DOMINANCE = "A point dominates another if it is better in some objective and worse in none."

_MOST_LISTED = 3  # points that a caption names in a row
_MOST_RESULTS = 8  # points of the final front that get a step


class Verdict(NamedTuple):
    """What an archive does with a point, as a heading, in words and as a picture."""

    idea: str
    sentence: str
    plane: Plane
    is_taken: bool


class FrontLesson(Lesson):
    """A lesson whose algorithm keeps an archive. Its points have the objectives' natural signs."""

    archive = "NS"  # what the paper calls it
    shortened: Mapping[str, int] = MappingProxyType({})
    """Settings that let a run reach its later phases soon. They give way to the user's own."""

    def watch(
        self,
        algorithm: str,
        parameters: Mapping[str, object],
        seed: int = 1,
        initial: Sequence[int] | None = None,
    ) -> Result:
        ours = [f"{key}={value}" for key, value in self.shortened.items() if key not in parameters]
        if ours:
            notice = f"To reach every phase soon, this run has {listed(ours)}. --set changes that."
            self.book.notices.append(notice)
        return super().watch(algorithm, {**self.shortened, **parameters}, seed, initial)

    def covers(self, a: Sequence[int], b: Sequence[int]) -> bool:
        """Whether a is as good as b in every objective."""
        rules = zip(a, b, self.problem.maximise)
        return all(x >= y if is_maximised else x <= y for x, y, is_maximised in rules)

    def plane(self, members: Sequence[Point], archive: str = "") -> Plane:
        """The members of an archive, and the region that they dominate."""
        name = archive or self.archive
        return Plane().dominated(members).dots(members, "member", f"member of {name}")

    def mark(self, plane: Plane, z: Sequence[int], style: str, symbol: str = "") -> Plane:
        """Draw a point with its values, which a caption names."""
        return plane.dot(z, style, f"{symbol} {self.vector(z)}".strip(), meaning="")

    def points(self, points: Sequence[Point]) -> str:
        """A few points in words, or the number of many."""
        if len(points) > _MOST_LISTED:
            return f"{len(points)} points"
        return listed([self.vector(z) for z in points])

    def rounded_vector(self, z: Sequence[int]) -> str:
        """A vector with few decimals, for where it need not add up exactly."""
        return "(" + ", ".join(map(rounded, map(Fraction, z, self.problem.divisors))) + ")"

    def verdict(self, z: Point, members: Sequence[Point], archive: str = "") -> Verdict:
        """The answer to z of an archive that has these members."""
        name = archive or self.archive
        better = [member for member in members if self.covers(member, z)]
        if better:
            plane = self.plane(members, name).dot(z, "refused", self.vector(z))
            if z in better:
                sentence = f"{name} refuses {self.vector(z)}, because it has that point already."
                return Verdict(f"{name} has the point already", sentence, plane, False)
            plane.label(better[0], self.vector(better[0]))
            reason = f"its member {self.vector(better[0])} dominates it"
            sentence = f"{name} refuses {self.vector(z)}, because {reason}."
            return Verdict(f"{name} refuses a dominated point", sentence, plane, False)

        beaten = [member for member in members if self.covers(z, member)]
        plane = self.plane([member for member in members if member not in beaten], name)
        plane.dominated([z])
        plane.dots(beaten, "removed", "driven out").dot(z, "added", self.vector(z), "new member")
        reason = "no member is as good in every objective" if members else "it is still empty"
        sentence = f"{name} takes {self.vector(z)}, because {reason}."
        if not beaten:
            return Verdict(f"{name} takes a new point", sentence, plane, True)
        if len(beaten) <= _MOST_LISTED:
            for member in beaten:
                plane.label(member, self.vector(member))
        sentence += f" The new point drives out {self.points(beaten)}, which it dominates."
        return Verdict(f"A new point drives others out of {name}", sentence, plane, True)


def spread(items: Sequence[_T]) -> list[tuple[int, _T]]:
    """A few items at even distances, with both ends among them. Each follows its number from 1."""
    last = len(items) - 1
    places = sorted({k * last // (_MOST_RESULTS - 1) for k in range(_MOST_RESULTS)})
    return [(place + 1, items[place]) for place in places]


def rounded(value: Fraction | float) -> str:
    """A number that is no sum of costs: with two decimals, or with three digits if it is below 1.

    >>> rounded(Fraction(370, 3)), rounded(Fraction(1, 300)), rounded(40)
    ('123.33', '0.00333', '40')
    """
    text = f"{float(value):.2f}" if abs(float(value)) >= 1 else f"{float(value):.3g}"
    return f"{Decimal(text).normalize():f}".replace("-", MINUS)


def equals(result: Fraction | int, *terms: Fraction) -> str:
    """The end of a formula. It has "≈" if the result or one of the terms is written rounded."""
    is_exact = all(Fraction(rounded(x).replace(MINUS, "-")) == x for x in (result, *terms))
    return f"{'=' if is_exact else '≈'} {rounded(result)}"


class Weights:
    """The search's whole weights, as shares of the objectives in the user's units.

    The shares add up to 1, but for their signs. `unit` is the search's sum that then counts as 1.
    """

    def __init__(self, weights: Sequence[int], divisors: Sequence[int]) -> None:
        scaled = [weight * divisor for weight, divisor in zip(weights, divisors)]
        self.divisors = divisors
        self.unit = sum(map(abs, scaled))
        self.shares = [Fraction(weight, self.unit) for weight in scaled]

    def value(self, weighted_sum: int) -> str:
        """A weighted sum of the search, under the shares."""
        return rounded(Fraction(weighted_sum, self.unit))

    def formula(self, symbol: str) -> str:
        """The sum in symbols.

        >>> Weights([30, 10], [1, 1]).formula("z"), Weights([0, 64], [1, 1]).formula("f")
        ('0.75·z1 + 0.25·z2', 'f2')
        """
        terms = []
        for k, share in enumerate(self.shares, 1):
            factor = "" if abs(share) == 1 else f"{rounded(abs(share))}·"
            if share:
                terms.append(f"{MINUS if share < 0 else '+'} {factor}{symbol}{k}")
        sign, _, rest = " ".join(terms).partition(" ")
        return rest if sign == "+" else sign + rest

    def aim(self) -> str:
        """What a search wants of the objectives f, such as "to lower f1"."""
        formula = self.formula("f")
        if min(self.shares) == -1:
            return f"to lower {formula.lstrip(MINUS)}"
        return f"to raise {formula}"

    def applied(self, z: Sequence[int]) -> str:
        """The weighted sum of a vector, written out.

        >>> Weights([30, 10], [1, 1]).applied([4, 8]), Weights([20, 10], [1, 1]).applied([4, 8])
        ('0.75·4 + 0.25·8 = 5', '0.667·4 + 0.333·8 ≈ 5.33')
        """
        values = list(map(Fraction, z, self.divisors))
        pairs = list(zip(self.shares, values))
        terms = [f"{_factor(share)}·{_factor(value)}" for share, value in pairs]
        total = sum(share * value for share, value in pairs)
        return f"{' + '.join(terms)} {equals(total, *self.shares, *values)}"


def _factor(value: Fraction) -> str:
    return f"({rounded(value)})" if value < 0 else rounded(value)
