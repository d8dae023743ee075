#!/usr/bin/env python3
"""Meshes the two parts of flange.yaml, and has CalculiX export their stiffness matrices.

usage: export.py FOLDER
"""

import math
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

Point = tuple[float, float, float]
Quad = list[tuple[float, float]]

PINS, PIN_RADIUS = 5, 3.0
RADII = [50.0, 53.0, 58.0, 63.0, 65.0]  # the bore, the tube's outside, and a block round each pin
DEGREES = [-5.0, 0.0, 5.0, 15.0, 25.0, 36.0, 47.0, 57.0, 67.0]  # of one sector, from its pin
PLATE = [0.0, 3.0, 6.0]
TUBE = [6.0, 15.0, 25.0, 50.0]
STEEL = "*MATERIAL, NAME=STEEL\n*ELASTIC\n210000, 0.3\n*DENSITY\n7.8e-9\n"


@dataclass
class Mesh:
    """Bricks, with nodes and elements numbered from `first`."""

    first: int
    nodes: dict[Point, int] = field(default_factory=dict)
    bricks: list[list[int]] = field(default_factory=list)

    def node(self, x: float, y: float, z: float) -> int:
        point = (round(x, 8) + 0.0, round(y, 8) + 0.0, z + 0.0)
        return self.nodes.setdefault(point, self.first + len(self.nodes))

    def extrude(self, quads: list[Quad], heights: list[float]) -> None:
        levels = sorted(heights)
        for ends in zip(levels, levels[1:]):
            self.bricks += [[self.node(x, y, z) for z in ends for x, y in quad] for quad in quads]

    def rim(self) -> dict[int, Point]:
        """The nodes round the edge of the face."""
        return {n: p for p, n in self.nodes.items() if p[2] == 0 and math.hypot(*p) > RADII[-1] - 0.1}

    def cards(self) -> str:
        lines = ["*NODE, NSET=NALL"]
        lines += [f"{number}, {x}, {y}, {z}" for (x, y, z), number in self.nodes.items()]
        lines += ["*NSET, NSET=RIM"] + [f"{number}," for number in self.rim()]
        lines += ["*ELEMENT, TYPE=C3D8I, ELSET=SOLID"]
        lines += [", ".join(map(str, [i, *brick])) for i, brick in enumerate(self.bricks, self.first)]
        return "\n".join(lines) + "\n"


def polar(radius: float, degrees: float) -> tuple[float, float]:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def sections() -> tuple[list[Quad], list[Quad], list[Quad]]:
    """Anticlockwise quadrilaterals: of the plate with its holes, of the tube, and of the pins."""
    plate: list[Quad] = []
    tube: list[Quad] = []
    pins: list[Quad] = []
    for turn in range(0, 360, 360 // PINS):
        grid = [[polar(radius, turn + degrees) for degrees in DEGREES] for radius in RADII]
        for i in range(len(RADII) - 1):
            for k in range(len(DEGREES) - 1):
                quad = [grid[i][k], grid[i + 1][k], grid[i + 1][k + 1], grid[i][k + 1]]
                plate += [] if i in (1, 2) and k < 2 else [quad]
                tube += [quad] if i == 0 else []
        x, y = grid[2][1]
        block = [grid[i][k] for i, k in [(3, 1), (3, 2), (2, 2), (1, 2), (1, 1), (1, 0), (2, 0), (3, 0)]]
        rim = [(x + dx, y + dy) for dx, dy in (polar(PIN_RADIUS, turn + 45 * k) for k in range(8))]
        plate += [[rim[k - 1], block[k - 1], block[k], rim[k]] for k in range(8)]
        pins += [[(x, y), rim[k - 2], rim[k - 1], rim[k]] for k in range(0, 8, 2)]
    return plate, tube, pins


def part(name: str, first: int = 1) -> Mesh:
    plate, tube, pins = sections()
    side = -1 if name == "lower" else 1
    mesh = Mesh(first)
    mesh.extrude(plate, [side * z for z in PLATE])
    mesh.extrude(tube, [side * z for z in TUBE])
    if name == "lower":
        mesh.extrude(pins, [-6.0, -3.0, 0.0, 1.5, 3.0])
    return mesh


def run_calculix(folder: Path, job: str, mesh_cards: str, step: str) -> None:
    section = "*SOLID SECTION, ELSET=SOLID, MATERIAL=STEEL\n"
    (folder / f"{job}.inp").write_text(mesh_cards + STEEL + section + step)
    run = subprocess.run(["ccx", job], cwd=folder, capture_output=True, text=True, check=False)
    if run.returncode != 0 or "*ERROR" in run.stdout:
        sys.exit(f"CalculiX failed on {folder / job}.inp:\n{run.stdout[-1000:]}")


def output_folder(usage: str | None) -> Path:
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(usage)
    if shutil.which("ccx") is None:
        sys.exit("CalculiX is not installed; on Debian, install calculix-ccx")
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def main() -> None:
    folder = output_folder(__doc__)
    for name in ("lower", "upper"):
        run_calculix(folder, name, part(name).cards(), "*STEP\n*FREQUENCY, SOLVER=MATRIXSTORAGE\n*END STEP\n")
    for name in ("flange.yaml", "measured.csv"):
        (folder / name).write_bytes(Path(__file__).with_name(name).read_bytes())


if __name__ == "__main__":
    main()
