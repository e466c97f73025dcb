"""The random generator: xoshiro128** (Blackman and Vigna), specified in docs/porting.md."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

_T = TypeVar("_T")
_WORD = 0xFFFFFFFF  # `x & _WORD` keeps the lowest 32 bits, as a 32-bit integer would
_GOLDEN_STEP = 0x9E3779B9  # 2^32 divided by the golden ratio, which spreads nearby seeds apart


def _scramble(z: int) -> int:
    """The 32-bit finaliser of MurmurHash3. It is a bijection, so the state is never all zero."""
    z = ((z ^ (z >> 16)) * 0x85EBCA6B) & _WORD
    z = ((z ^ (z >> 13)) * 0xC2B2AE35) & _WORD
    return z ^ (z >> 16)


def _rotate(x: int, k: int) -> int:
    """Rotate a 32-bit word to the left by k bits."""
    return ((x << k) & _WORD) | (x >> (32 - k))


class Random:
    """A stream of 32-bit words, the same in every language."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        state = [_scramble((seed + i * _GOLDEN_STEP) & _WORD) for i in (1, 2, 3, 4)]
        self._a, self._b, self._c, self._d = state

    def word(self) -> int:
        """The next word. The shifts and multipliers are those that define xoshiro128**."""
        result = (_rotate((self._b * 5) & _WORD, 7) * 9) & _WORD
        shifted = (self._b << 9) & _WORD
        self._c ^= self._a
        self._d ^= self._b
        self._b ^= self._c
        self._a ^= self._d
        self._c ^= shifted
        self._d = _rotate(self._d, 11)
        return result

    def below(self, n: int) -> int:
        """An integer in 0..n-1. Always uses exactly one word, even for n = 1."""
        return (self.word() * n) >> 32

    def between(self, low: int, high: int) -> int:
        """An integer in low..high, both included."""
        return low + self.below(high - low + 1)

    def choice(self, items: Sequence[_T]) -> _T:
        return items[self.below(len(items))]

    def shuffle(self, items: list[_T]) -> None:
        """Shuffle in place by the method of Fisher and Yates, from the last position down."""
        for i in range(len(items) - 1, 0, -1):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]

    def permutation(self, n: int) -> list[int]:
        order = list(range(n))
        self.shuffle(order)
        return order

    def take(self, items: list[_T]) -> _T:
        """Remove and return a random item. The last item moves into its place."""
        i = self.below(len(items))
        items[i], items[-1] = items[-1], items[i]
        return items.pop()
