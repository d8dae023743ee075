"""From STEP or QIF to a model."""

from ctypes import byref

from . import _arguments, _structs
from ._calls import AnyPath, Call, encoded
from .model import Model
from .records import Result


class Import(Result):
    """What was carried over from the file, and what was left out."""

    @property
    def yaml(self) -> str:
        return str(self._handle.view(_structs.import_result).text.decode())

    @property
    def model(self) -> Model:
        output = self._handle.view(_structs.import_result).output
        return Model(self.yaml) if output is None else Model.read(output.decode(errors="surrogateescape"))


def import_cad(
    path: AnyPath,
    output: AnyPath | None = None,
    *,
    rules: AnyPath | None = None,
    general_tolerances: str | None = None,
    fit: str | None = None,
    position: float | str | None = None,
    profile: float | str | None = None,
) -> Import:
    """As `polytol import`. The model is written to `output`, if there is one."""
    chosen = _arguments.import_options(
        position, profile, rules=rules, general_tolerances=general_tolerances, fit=fit
    )
    return Import(
        Call().make(
            "ptol_import",
            encoded(path),
            None if output is None else encoded(output),
            byref(chosen),
            free="ptol_import_free",
        ),
        "ptol_import_report",
    )
