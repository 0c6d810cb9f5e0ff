"""Load cases, and every combination of them, in the five families."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, combinations, permutations, product

from calcdoc.records import Record
from calcdoc.wording import Place

from .fields import KINDS

PREFIXES = {"basic": "CB", "special": "DB", "seismic": "DD", "service": "TC", "long_term": "DH"}
# The factors that no case has of its own. The leading load takes 1, but beside an accident.
SHARED = {
    "gamma_low": 0.9,
    "psi_long": 0.95,
    "psi_second": 0.9,
    "psi_further": 0.7,
    "psi_special_first": 0.5,
    "psi_special_further": 0.3,
    "psi_across": 0.3,
}

Parts = tuple[str, ...]  # the names of factors that are multiplied
Variant = tuple[tuple[str, int], ...]  # cases that act together, each with its sign
Load = list[Variant]
Terms = Sequence[tuple[Variant, Parts]]
Lows = Sequence[Collection[str]]  # each is a choice of the permanent cases that take their low factor

# What the loads of one duration take, from the leading one down. The last entry serves all the rest.
_LONG: list[Parts] = [(), ("psi_long",)]
_SHORT: list[Parts] = [(), ("psi_second",), ("psi_further",)]
_BESIDE_ACCIDENT: list[Parts] = [("psi_special_first",), ("psi_special_further",)]


@dataclass(frozen=True)
class Case:
    """One load case. `factors` holds its gamma_f, eta and psi_2; a variant with no name is the load's default one."""

    name: str
    kind: str
    category: str
    load: str
    is_reversible: bool
    factors: dict[str, float]
    has_own_factor: bool = field(compare=False)
    has_own_direction: bool = field(compare=False)
    variants: tuple[str, ...] = field(compare=False)
    place: Place = field(compare=False)

    @property
    def duration(self) -> str:
        return KINDS[self.kind]["duration"]


class Factor(Record, frozen=True):
    """What one case is multiplied by: the product of the named `parts`, with a sign."""

    number: float
    parts: Parts


class Combination(Record, frozen=True):
    """`factors` are by the name of the case, and leave out those that do not act."""

    name: str
    family: str
    factors: Mapping[str, Factor]


def by_load(cases: Sequence[Case]) -> list[list[Case]]:
    loads: dict[str, list[Case]] = {}
    for case in cases:
        loads.setdefault(case.load.casefold(), []).append(case)
    return list(loads.values())


def all_combinations(cases: Sequence[Case], gamma_n: float) -> Iterator[Combination]:
    """Yield them family by family, with the permanent cases all high or all low. There may be very many."""
    permanent = [case.name for case in cases if case.duration == "permanent"]
    return _numbered(cases, gamma_n, PREFIXES, [(), permanent], ())


def mixed_combinations(
    cases: Sequence[Case], gamma_n: float, groups: Sequence[Sequence[str]], made: Collection[Combination]
) -> Iterator[Combination]:
    """Yield those in which only some `groups` of permanent cases are low. They are numbered after those `made`."""
    lows = [list(chain(*low)) for size in range(1, len(groups)) for low in combinations(groups, size)]
    return _numbered(cases, gamma_n, ("basic", "special"), lows, made)


def _numbered(
    cases: Sequence[Case], gamma_n: float, families: Iterable[str], lows: Lows, made: Collection[Combination]
) -> Iterator[Combination]:
    """Yield each set of factors once in a family."""
    numbers = {case.name: SHARED | {"gamma_n": gamma_n} | case.factors for case in cases}
    for family in families:
        seen = {_identity(each.factors) for each in made if each.family == family}
        for terms in _family(family, cases, gamma_n, lows):
            factors = {
                name: Factor(number, parts)
                for variant, parts in terms
                for name, sign in variant
                if (number := sign * math.prod(numbers[name][part] for part in parts))
            }
            if (key := _identity(factors)) not in seen:
                seen.add(key)
                yield Combination(f"{PREFIXES[family]}{len(seen)}", family, factors)


def _identity(factors: Mapping[str, Factor]) -> frozenset[tuple[str, float]]:
    return frozenset((name, round(each.number, 12)) for name, each in factors.items())


def _family(family: str, cases: Sequence[Case], gamma_n: float, lows: Lows) -> Iterator[Terms]:
    def loads(duration: str) -> list[Load]:
        return [_variants(own) for own in by_load(cases) if own[0].duration == duration]

    def variable(common: Parts, long: Sequence[Parts], short: Sequence[Parts]) -> Iterator[Terms]:
        for of_long in _ranked(loads("long"), [common + each for each in long]):
            for of_short in _ranked(loads("short"), [common + each for each in short]):
                yield [*of_long, *of_short]

    permanent: Variant = tuple((case.name, 1) for case in cases if case.duration == "permanent")

    def weights(low: Collection[str], high_parts: Parts, low_parts: Parts) -> Terms:
        return [((each,), low_parts if each[0] in low else high_parts) for each in permanent]

    match family:
        case "basic":
            design = ("gamma_n", "gamma_f")
            for low in lows:
                fixed = weights(low, design, ("gamma_n", "gamma_low") if gamma_n < 1 else ("gamma_low",))
                yield from ([*fixed, *rest] for rest in variable(design, _LONG, _SHORT))
        case "special":
            accidents = [variant for load in loads("accidental") for variant in load]
            for accident, low in product(accidents, lows):
                for rest in variable(("gamma_f",), _LONG, _BESIDE_ACCIDENT):
                    yield [*weights(low, ("gamma_f",), ("gamma_low",)), *rest, (accident, ("gamma_f",))]
        case "seismic":
            for quake in _earthquakes([own for own in by_load(cases) if own[0].duration == "seismic"]):
                yield from ([(permanent, ()), *rest, *quake] for rest in variable(("psi_2",), [()], [()]))
        case "service":
            yield from ([(permanent, ()), *rest] for rest in variable((), _LONG, _SHORT))
        case "long_term":
            yield from ([(permanent, ()), *rest] for rest in variable((), [()], [("eta",)]))


def _groups(cases: Sequence[Case]) -> list[list[Case]]:
    """Return the cases of each variant of one load."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        for variant in case.variants:
            groups.setdefault(variant.casefold(), []).append(case)
    return list(groups.values())


def _both_ways(group: Sequence[Case]) -> Load:
    """Return a variant in each direction. Only the reversible cases turn: a crane's braking, and not its weight."""
    ways = (tuple((case.name, sign if case.is_reversible else 1) for case in group) for sign in (1, -1))
    return list(dict.fromkeys(ways))


def _variants(cases: Sequence[Case]) -> Load:
    return list(dict.fromkeys(variant for group in _groups(cases) for variant in _both_ways(group)))


def _ranked(loads: Sequence[Load], ranks: Sequence[Parts]) -> Iterator[Terms]:
    """Yield every subset of the loads, in every variant, with every choice of those that lead."""
    for size in range(len(loads) + 1):
        for subset in combinations(loads, size):
            for acting in product(*subset):
                for leading in permutations(range(size), min(size, len(ranks) - 1)):
                    yield [(each, ranks[leading.index(i) if i in leading else -1]) for i, each in enumerate(acting)]


def _earthquakes(loads: Sequence[Sequence[Case]]) -> Iterator[Terms]:
    """Yield each seismic direction with a share of another. A direction is a load, or a lone load's variant."""
    directions = list(map(_both_ways, _groups(loads[0])) if len(loads) == 1 else map(_variants, loads))
    if len(directions) == 1:
        yield from ([(variant, ("gamma_f",))] for variant in directions[0])
    for main, other in permutations(directions, 2):
        for along, across in product(main, other):
            rest = tuple(each for each in across if each[0] not in dict(along))
            yield [(along, ("gamma_f",)), (rest, ("gamma_f", "psi_across"))]
