"""Models, and a method for each command. Keyword arguments are the command's options."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from ctypes import byref, c_size_t
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _structs
from ._arguments import Method, Pairing, Points, Solver, Vary
from ._calls import (
    AnyPath,
    Call,
    Handle,
    Progress,
    doubles,
    encoded,
    numbers,
    options,
    pointers,
    settings,
    written,
)
from .contents import Contents, Feature, Limits
from .errors import ModelError
from .records import Result
from .results import Check, Parts, Report, Resultant, Samples, Simulation, Surrogate, Sweep, samples_in

Setting = float | str
Files = AnyPath | Sequence[AnyPath] | Mapping[str, AnyPath]

USUAL_SAMPLES_KEPT = 10_000


def _as_json(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a model cannot hold {value!r}")


class Model:
    """A model from a dictionary or from YAML text, with other values for any of its parameters.

    It never changes, so threads may share it. Files that it names are looked for in the working folder.
    """

    def __init__(self, source: Mapping[str, Any] | str, /, **parameters: Setting) -> None:
        if not isinstance(source, str):  # JSON is YAML
            source = json.dumps({"polytol": 1, **source}, indent=1, ensure_ascii=False, default=_as_json)
        self._read("model.yaml", source, parameters, {})

    @classmethod
    def read(
        cls,
        path: AnyPath,
        parameters: Mapping[str, Setting] | None = None,
        *,
        min: Setting | None = None,
        max: Setting | None = None,
        sheet: str | None = None,
        columns: Mapping[str, str] | None = None,
        show_columns: bool = False,
        **cad: AnyPath | float | None,
    ) -> "Model":
        """As `load`, with the limits of a stack-up, the sheet of a workbook, and what its headers mean.

        For a CAD file, further keywords are those of `import_cad`.
        """
        limits = {
            f"stack_{end}": written(own) for end, own in (("min", min), ("max", max)) if own is not None
        }
        model = cls.__new__(cls)
        others = dict(limits, sheet=sheet, columns=columns, show_columns=show_columns, cad=cad)
        model._read(path, None, parameters or {}, others)
        return model

    def _read(
        self, path: AnyPath, text: str | None, parameters: Mapping[str, Setting], others: Mapping[str, Any]
    ) -> None:
        self._source = (path, text, dict(parameters), others)
        columns = settings(others.get("columns") or {})
        cad = _arguments.import_options(**others.get("cad", {}))
        chosen = options(
            "model_options",
            settings=settings(parameters),
            setting_count=len(parameters),
            **{**others, "columns": columns, "column_count": len(columns), "cad": cad},
        )
        function, *source = ("ptol_model_read", path) if text is None else ("ptol_model_parse", path, text)
        self._handle = Call().make(
            str(function), *map(encoded, source), byref(chosen), free="ptol_model_free"
        )

    def __getstate__(self) -> tuple[Any, ...]:
        """Another process reads the model again."""
        return self._source

    def __setstate__(self, source: tuple[Any, ...]) -> None:
        self._read(*source)

    def set(self, /, **parameters: Setting) -> "Model":
        """The model read again, with other values for these parameters."""
        path, text, earlier, others = self._source
        model = type(self).__new__(type(self))
        model._read(path, text, {**earlier, **parameters}, others)
        return model

    @cached_property
    def _contents(self) -> Contents:
        return Contents(self._handle)

    @property
    def name(self) -> str:
        return self._contents.name

    @property
    def unit(self) -> str:
        return self._contents.unit

    @property
    def parameters(self) -> dict[str, float]:
        return dict(self._contents.parameters)

    @property
    def features(self) -> dict[str, Feature]:
        return dict(self._contents.features)

    @property
    def joints(self) -> dict[str, tuple[str, str]]:
        return dict(self._contents.joints)

    @property
    def variables(self) -> dict[str, Limits]:
        return dict(self._contents.variables)

    @property
    def requirements(self) -> dict[str, Limits]:
        return dict(self._contents.requirements)

    def __repr__(self) -> str:
        return f"<polytol.Model {self.name!r}>"

    def check(self, *, time_limit: float | None = None, progress: Progress | None = None) -> Check:
        """The worst case. What the time limit leaves unfinished is undecided."""
        chosen = byref(options("check_options", seconds=time_limit))
        return Check(
            Call(progress).make("ptol_check", self._handle, chosen, free="ptol_check_free"),
            "ptol_check_report",
        )

    def _simulate(self, given: Mapping[str, Any], progress: Progress | None = None) -> Handle:
        return Call(progress).make(
            "ptol_simulate",
            self._handle,
            byref(_arguments.sampling_options(given)),
            free="ptol_simulation_free",
        )

    def simulate(
        self,
        samples: int | None = None,
        *,
        seed: int | None = None,
        method: Method | None = None,
        precision: float | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
        sampling: Literal["random", "lhs", "sobol"] | None = None,
        play: Literal["worst", "random"] | None = None,
        contributors: bool = False,
        facets: int | None = None,
        polygon: Literal["outer", "inner", "mid", "bracket"] | None = None,
        statistics: int | None = None,
        failures: int | None = None,
        checkpoint: AnyPath | None = None,
        progress: Progress | None = None,
    ) -> Simulation:
        """How often the parts fail. `failures` is how many failed samples to keep the parts of.

        `progress` is called with the work done and its total.
        """
        drawing = dict(
            seed=seed, threads=threads, sampling=sampling, play=play, facets=facets, polygon=polygon
        )
        handle = self._simulate(
            dict(
                drawing,
                samples=samples,
                method=method,
                precision=precision,
                time_limit=time_limit,
                contributors=contributors,
                statistics=statistics,
                failures=failures,
                checkpoint=checkpoint,
            ),
            progress,
        )
        counted = samples is not None and precision is None and method in (None, "auto", "mc")
        drawn = int(handle.view(_structs.simulation).samples)

        def again(with_inputs: bool) -> Samples:
            count = drawn if counted else USUAL_SAMPLES_KEPT
            design = samples if counted else drawn if sampling not in (None, "random") else count
            kept = self._simulate(
                dict(
                    drawing, samples=design, statistics=1, samples_kept=count, without_inputs=not with_inputs
                )
            )
            return samples_in(kept, list(Result(kept, "ptol_simulation_report").requirements))

        return Simulation(handle, again)

    def diagnose(
        self,
        measured: Files | Mapping[str, ArrayLike] | Parts = (),
        *,
        points: Points | None = None,
        serials: Iterable[object] | None = None,
        rework: str | Sequence[str] = (),
        assembly: str | None = None,
        names: Mapping[str, str] | AnyPath | None = None,
        columns: Mapping[str, str] | None = None,
        pairing: Pairing | None = None,
    ) -> Result:
        """Judges actual parts: from files, from a file for each part, or from memory.

        In memory they are a result's `witnesses` or `failures`, or columns as in `Samples.inputs`, whose rows
        `serials` may name. `points` has the files of points for some features.
        """
        files = _arguments.files_in(measured)
        chosen = byref(
            _arguments.diagnose_options(
                files, rework, names, columns, points, assembly=assembly, pairing=pairing
            )
        )
        table: Any = measured
        given: tuple[object, ...]
        if isinstance(measured, Parts):
            function, given = "ptol_diagnose_parts", (measured._list, c_size_t(len(measured)))
        elif files or isinstance(measured, Sequence):
            function, given = "ptol_diagnose", (None,)
        else:
            function, given = "ptol_diagnose_table", (byref(_arguments.measured_table(table, serials)),)
        handle = Call().make(function, self._handle, *given, chosen, free="ptol_diagnosis_free")
        return Result(handle, "ptol_diagnosis_report")

    def allocate(
        self,
        vary: Vary,
        *,
        cost: Mapping[str, str] | None = None,
        rule: Literal["cheapest", "equal", "proportional", "pseudo-inverse"] | None = None,
        max_failure: float | None = None,
        progress: Progress | None = None,
        **sampling: Any,
    ) -> Result:
        """The widest values of the parameters in `vary`, which may map each to its bounds.

        With `max_failure`, further keywords are those of `simulate`.
        """
        if max_failure == 0 or (sampling and max_failure is None):
            raise ModelError("sampling needs a max_failure above 0; without one, the worst case must pass")
        varied = _arguments.varied(vary, cost or {})
        chosen = options(
            "allocate_options",
            rule=rule,
            max_failure=max_failure,
            sampling=_arguments.sampling_options(sampling),
        )
        return Result(
            Call(progress).make(
                "ptol_allocate",
                self._handle,
                varied,
                c_size_t(len(varied)),
                byref(chosen),
                free="ptol_allocation_free",
            ),
            "ptol_allocation_report",
        )

    def sweep(
        self,
        parameter: str,
        values: ArrayLike,
        *,
        simulate: bool = False,
        progress: Progress | None = None,
        **sampling: Any,
    ) -> Sweep:
        """`check` at each value; or `simulate`, if that is true or any of its keywords is given."""
        points = numbers(values, 1, "the values")
        chosen = byref(_arguments.sampling_options(sampling)) if simulate or sampling else None
        return Sweep(
            Call(progress).make(
                "ptol_sweep",
                self._handle,
                encoded(parameter),
                doubles(points),
                c_size_t(len(points)),
                chosen,
                free="ptol_sweep_free",
            ),
            "ptol_sweep_report",
        )

    def resultant(
        self,
        requirement: str | None = None,
        *,
        facets: int | None = None,
        deflection: float | None = None,
        measured: Files = (),
        points: Points | None = None,
        assembly: str | None = None,
        columns: Mapping[str, str] | None = None,
        **limits: float,
    ) -> Resultant:
        """Every displacement that a requirement's features may take: in any assembly, or in a measured one.

        `limits` are as for a Polyhedron.
        """
        files = _arguments.files_in(measured)
        if len(files) == 0 and measured != ():
            raise ModelError("a resultant takes its measured parts from files")
        actual = _arguments.diagnose_options(files, columns=columns, points=points, assembly=assembly)
        chosen = options(
            "resultant_options",
            facets=facets,
            deflection=deflection,
            measured=actual if files or points else None,
            limits=options("polyhedron_options", **limits),
        )
        name = None if requirement is None else encoded(requirement)
        return Resultant(
            Call().make("ptol_resultant", self._handle, name, byref(chosen), free="ptol_resultant_free"),
            "ptol_resultant_report",
        )

    def _fitting(self, call: Call, solver: Solver | None = None, **given: Any) -> Any:
        own = solver and _arguments.solver_struct(call, solver, list(self.variables), self._contents.outputs)
        return _arguments.surrogate_options(dict(given, solver=own))

    def surrogate(
        self,
        solver: Solver | None = None,
        *,
        method: Literal["pce", "kriging"] | None = None,
        evaluations: int | None = None,
        accuracy: float | None = None,
        precision: float | None = None,
        stop: Literal["interval", "u", "stable"] | None = None,
        batch: int | None = None,
        seed: int | None = None,
        table: AnyPath | None = None,
        allow_solver: bool = False,
        retry: bool = False,
        keep_folders: bool = False,
        runs: AnyPath | None = None,
        jobs: int | None = None,
        progress: Progress | None = None,
    ) -> Surrogate:
        """Fits each requirement to a few runs.

        `solver` takes a dictionary of the variables, and returns the outputs that the model's `solver` names:
        by name, or in order. It runs on this thread.
        """
        call = Call(progress)
        chosen = self._fitting(
            call,
            solver,
            method=method,
            evaluations=evaluations,
            accuracy=accuracy,
            precision=precision,
            stop=stop,
            batch=batch,
            seed=seed,
            table=table,
            allow_solver=allow_solver,
            retry=retry,
            keep_folders=keep_folders,
            runs=runs,
            jobs=jobs,
        )
        handle = call.make("ptol_surrogate_fit", self._handle, byref(chosen), free="ptol_surrogate_free")
        return Surrogate(handle, {name: low for name, (low, high) in self.variables.items() if low == high})

    def report(
        self,
        path: AnyPath | None = None,
        *,
        contributors: bool | None = None,
        contributor_samples: int | None = None,
        resultant_seconds: float | None = None,
        sweeps: Mapping[str, ArrayLike] | None = None,
        measured: Files | None = None,
        points: Points | None = None,
        rework: str | Sequence[str] = (),
        names: Mapping[str, str] | AnyPath | None = None,
        columns: Mapping[str, str] | None = None,
        pairing: Pairing | None = None,
        surrogate: Mapping[str, Any] | None = None,
        progress: Progress | None = None,
        **sampling: Any,
    ) -> Report:
        """The document of a design review, which is also written to any `path`.

        `surrogate` holds keywords of that method, and further keywords are those of `simulate`.
        """
        if path is not None:
            Call().run("ptol_output_check", encoded(path), 0)
        files = _arguments.files_in(measured)
        if measured is not None and not files:
            raise ModelError("a report takes its measured parts from files")
        grids = {name: numbers(values, 1, "a sweep") for name, values in (sweeps or {}).items()}
        swept = [_structs.swept(encoded(name), doubles(own), len(own)) for name, own in grids.items()]
        diagnosing = _arguments.diagnose_options(files, rework, names, columns, points, pairing=pairing)
        call = Call(progress)
        chosen = options(
            "report_options",
            sampling=_arguments.sampling_options(sampling),
            contributors=contributors,
            contributor_samples=contributor_samples,
            resultant_seconds=resultant_seconds,
            sweeps=pointers(_structs.swept, swept),
            sweep_count=len(swept),
            diagnosing=diagnosing if files or points else None,
            surrogate=None if surrogate is None else self._fitting(call, **surrogate),
        )
        report = Report(
            call.make("ptol_report", self._handle, byref(chosen), free="ptol_document_free"),
            "ptol_document_report",
        )
        if path is not None:
            report.write(path)
        return report


def load(path: AnyPath, /, **parameters: Setting) -> Model:
    """Reads any file that the command takes as a model, with other values for any of its parameters."""
    return Model.read(path, parameters)
