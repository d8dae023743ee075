"""From keyword arguments to the library's options. What is None keeps the library's default."""

import ctypes
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._calls import (
    AnyPath,
    Call,
    array_of,
    callback,
    doubles,
    encoded,
    numbers,
    options,
    pointers,
    settings,
    texts,
    written,
)
from .errors import ModelError, RunFailed

Method = Literal["auto", "mc", "rare", "form"]
Pairing = Literal["serial", "order", "all"]
Zone = float | str | None
Vary = str | Sequence[str] | Mapping[str, tuple[float, float] | None]
Points = Mapping[str, AnyPath | Sequence[AnyPath]]
Solver = Callable[[dict[str, float]], float | Sequence[float] | Mapping[str, float]]

# Where the command's word is not the struct's.
_SAMPLING_MEMBERS = {"time_limit": "seconds", "statistics": "statistics_samples", "failures": "failures_kept"}
_SURROGATE_MEMBERS = {"evaluations": "max_evaluations", "runs": "runs_folder", "retry": "retry_failed"}


def _renamed(kind: str, members: Mapping[str, str], given: Mapping[str, Any]) -> Any:
    known = dict(_structs.STRUCTS[kind]._fields_[1:])
    for name in given:
        if members.get(name, name) not in known:
            raise TypeError(f"unexpected keyword argument '{name}'")
    return options(kind, **{members.get(name, name): value for name, value in given.items()})


def sampling_options(given: Mapping[str, Any]) -> Any:
    for name in ("samples", "precision", "time_limit", "facets"):
        if given.get(name) == 0:  # to the library, zero means that it is to choose
            raise ModelError(f"{name} must be more than 0")
    if given.get("polygon") not in (None, "bracket") and given.get("facets") is None:
        raise ModelError("a polygon needs its number of facets, as in facets=12")
    return _renamed("simulate_options", _SAMPLING_MEMBERS, given)


def surrogate_options(given: Mapping[str, Any]) -> Any:
    return _renamed("surrogate_options", _SURROGATE_MEMBERS, given)


def import_options(position: Zone = None, profile: Zone = None, **others: Any) -> Any:
    zones = {"position": position, "profile": profile}
    texts_of_zones = {name: written(zone) for name, zone in zones.items() if zone is not None}
    return _renamed("import_options", {}, {**others, **texts_of_zones})


def varied(vary: Vary, costs: Mapping[str, str]) -> Any:
    bounds = vary if isinstance(vary, Mapping) else dict.fromkeys([vary] if isinstance(vary, str) else vary)
    if unknown := [name for name in costs if name not in bounds]:
        raise ModelError(f"'{unknown[0]}' has a cost, but is not varied")
    return pointers(
        _structs.varied,
        [
            _structs.varied(
                encoded(name), *(own or (0, math.inf)), encoded(costs[name]) if name in costs else None
            )
            for name, own in bounds.items()
        ],
    )


def diagnose_options(
    files: Sequence[tuple[str | None, AnyPath]],
    rework: str | Sequence[str] = (),
    names: Mapping[str, str] | AnyPath | None = None,
    columns: Mapping[str, str] | None = None,
    points: Points | None = None,
    **others: Any,
) -> Any:
    scans = [
        (encoded(name), encoded(path)) for name, own in (points or {}).items() for _, path in files_in(own)
    ]
    reworked = texts([rework] if isinstance(rework, str) else rework)
    listed = array_of(
        _structs.measured_file, [(part and encoded(part), encoded(path)) for part, path in files]
    )
    aliases = settings(names if isinstance(names, Mapping) else {})
    meanings = settings(columns or {})
    return options(
        "diagnose_options",
        rework=reworked,
        rework_count=len(reworked),
        files=listed,
        file_count=len(listed),
        points=array_of(_structs.points_file, scans),
        points_count=len(scans),
        names=aliases,
        name_count=len(aliases),
        names_path=None if isinstance(names, Mapping) else names,
        columns=meanings,
        column_count=len(meanings),
        **others,
    )


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def files_in(measured: Any) -> list[tuple[str | None, AnyPath]]:
    """Each with its part or None. There are none if the parts are given in memory."""
    if is_path(measured):
        return [(None, measured)]
    if isinstance(measured, Sequence):
        return [(None, path) for path in measured]
    if isinstance(measured, Mapping) and all(map(is_path, measured.values())):
        return list(measured.items())
    return []


def measured_table(columns: Mapping[str, ArrayLike], serials: Iterable[object] | None) -> Any:
    names = list(columns)
    arrays = np.broadcast_arrays(*(np.atleast_1d(np.asarray(columns[name])) for name in names))
    rows = numbers(np.stack(arrays, axis=-1) if names else [[]], 2, "the table of measured parts")
    labels = None if serials is None else texts([str(serial) for serial in serials])
    if labels is not None and len(labels) != len(rows):
        raise ModelError(f"there are {len(labels)} serials for {len(rows)} assemblies")
    return _structs.measured_table(
        ctypes.sizeof(_structs.measured_table), texts(names), len(names), doubles(rows), len(rows), labels
    )


def solver_struct(call: Call, solver: Solver, variables: list[str], outputs: list[str]) -> Any:
    failure = ctypes.create_string_buffer(1000)

    def solve(inputs: list[float]) -> list[float] | str:
        try:
            answer = solver(dict(zip(variables, inputs)))
        except RunFailed as error:
            return str(error) or "the solver failed"
        listed = [answer[name] for name in outputs] if isinstance(answer, Mapping) else answer
        found = np.asarray(listed, dtype=np.float64).ravel()
        if len(found) != len(outputs):
            raise ModelError(f"the solver gave {len(found)} numbers for the outputs {', '.join(outputs)}")
        return list(found)

    def run(_: int, inputs: Any, results: Any) -> int | None:
        given = inputs[: len(variables)]
        answer = call.ask(lambda: solve(given))
        if not isinstance(answer, list):
            failure.value = str(answer).encode(errors="replace")[: len(failure) - 1]
            return ctypes.addressof(failure)
        for i, number in enumerate(answer):
            results[i] = number
        return None

    return callback(_structs.solver, run)
