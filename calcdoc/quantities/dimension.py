"""A dimension, as the powers of Pint's base dimensions. Pint gives each unit's; they multiply here, without it."""

from collections.abc import Iterator, Mapping


class Dimension(Mapping[str, float]):
    __slots__ = ("_hash", "_powers")

    def __init__(self, powers: Mapping[str, float] | None = None) -> None:
        self._powers = {base: power for base, power in (powers or {}).items() if power}
        self._hash = hash(frozenset(self._powers.items()))

    def __getitem__(self, base: str) -> float:
        return self._powers[base]

    def __iter__(self) -> Iterator[str]:
        return iter(self._powers)

    def __len__(self) -> int:
        return len(self._powers)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dimension) and self._powers == other._powers

    def __reduce__(self) -> tuple[type["Dimension"], tuple[dict[str, float]]]:
        return Dimension, (self._powers,)  # a text's hash differs from process to process

    def __repr__(self) -> str:
        return f"Dimension({self._powers})"

    def __mul__(self, other: "Dimension") -> "Dimension":
        own = self._powers
        return Dimension(own | {base: own.get(base, 0) + power for base, power in other._powers.items()})

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension({base: power * exponent for base, power in self._powers.items()})
