"""Prints the CalculiX mesh of the bolted plates: python3 mesh.py > mesh.inp"""

import math

Point = tuple[float, float]

THICKNESS = 2.0
RADIUS = 6.35 / 2
CELL = 24.0  # the side of the square round each hole, and so the plates' width and the bolts' pitch
FREE_LENGTH = 36.0  # from the lap to a clamp
RIM = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]
LEVELS = [-THICKNESS, 0.0, 0.0, THICKNESS]  # the two faces of the lower plate, then those of the upper
STRIDE = 1000  # between the numbers of nodes that lie one above another
MISFIT = len(LEVELS) * STRIDE  # an extra node, whose displacement is that between the first two holes


class Plate:
    """One layer of bricks: a ring round each hole, and a strip that leads to the clamp."""

    def __init__(self, name: str, level: int, toward: int) -> None:
        self.name, self.level = name, level
        self.points: list[Point] = []
        self.quads: list[list[int]] = []
        self.walls = [self.ring(x) for x in (-CELL / 2, CELL / 2)]
        self.lap = range(len(self.points))
        stations = sorted(toward * (CELL + FREE_LENGTH * i / 3) for i in range(4))
        for left, right in zip(stations, stations[1:]):
            for low, high in [(-CELL / 2, 0.0), (0.0, CELL / 2)]:
                self.quad([(left, low), (right, low), (right, high), (left, high)])
        self.clamp = [i for i, (x, _) in enumerate(self.points) if abs(x) == CELL + FREE_LENGTH]

    def index(self, point: Point) -> int:
        if point not in self.points:
            self.points.append(point)
        return self.points.index(point)

    def quad(self, corners: list[Point]) -> None:
        self.quads.append([self.index(corner) for corner in corners])

    def ring(self, x: float) -> list[int]:
        wall = [(x + RADIUS * i / math.hypot(i, j), RADIUS * j / math.hypot(i, j)) for i, j in RIM]
        rim = [(x + i * CELL / 2, j * CELL / 2) for i, j in RIM]
        for k in range(len(RIM)):
            self.quad([wall[k - 1], rim[k - 1], rim[k], wall[k]])
        return [self.index(point) for point in wall]

    def node(self, index: int, face: int) -> int:
        return (self.level + face) * STRIDE + index + 1

    def cards(self) -> list[str]:
        cards = ["*NODE"]
        for face in range(2):
            z = LEVELS[self.level + face]
            cards += [f"{self.node(i, face)}, {x:g}, {y:g}, {z:g}" for i, (x, y) in enumerate(self.points)]
        cards.append(f"*ELEMENT, TYPE=C3D8I, ELSET={self.name}")
        for i, quad in enumerate(self.quads):
            nodes = [self.node(corner, face) for face in range(2) for corner in quad]
            cards.append(", ".join(map(str, [self.node(i, 0), *nodes])))
        return cards


def node_set(name: str, nodes: list[int]) -> list[str]:
    rows = [", ".join(map(str, nodes[i : i + 12])) for i in range(0, len(nodes), 12)]
    return [f"*NSET, NSET={name}", *rows]


def mesh() -> list[str]:
    lower, upper = Plate("LOWER", 0, 1), Plate("UPPER", 2, -1)
    cards = [*lower.cards(), *upper.cards(), "*NODE, NSET=MISFIT", f"{MISFIT}, 0, 0, 0"]
    ends = [plate.node(i, face) for plate in (lower, upper) for i in plate.clamp for face in range(2)]
    cards += node_set("CLAMPED", ends)
    cards += node_set("PRESSED", [upper.node(i, 1) for i, (x, _) in enumerate(upper.points) if x == 0])
    cards += node_set("BELOW", [lower.node(i, 1) for i in lower.lap])
    cards += node_set("ABOVE", [upper.node(i, 0) for i in lower.lap])
    cards.append("*ELEMENT, TYPE=GAPUNI, ELSET=CONTACT")
    free = [i for i in lower.lap if not any(i in wall for wall in lower.walls)]
    cards += [f"{lower.node(i, 1)}, {lower.node(i, 1)}, {upper.node(i, 0)}" for i in free]
    # A bolt is rigid: it ties the two walls of its hole where the plates meet.
    cards.append("*EQUATION")
    for hole, wall in enumerate(lower.walls):
        for i in wall:
            for axis in (1, 2, 3):
                terms = [f"{upper.node(i, 0)}, {axis}, 1", f"{lower.node(i, 1)}, {axis}, -1"]
                terms += [f"{MISFIT}, {axis}, -1"] if hole == 0 and axis < 3 else []
                cards += [str(len(terms)), ", ".join(terms)]
    return cards


if __name__ == "__main__":
    print("** Written by mesh.py.", *mesh(), sep="\n")
