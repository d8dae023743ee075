"""The structs of include/polytol/, each under its name there less "ptol_". A test holds them to the headers.

A result is given only as far as the last member that is read.
"""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_size_t,
    c_uint64,
    c_void_p,
)
from typing import Any

Doubles = POINTER(c_double)
Texts = POINTER(c_char_p)

STRUCTS: dict[str, Any] = {}


def _struct(_name: str, **members: Any) -> Any:
    STRUCTS[_name] = type(_name, (Structure,), {"_fields_": list(members.items())})
    return STRUCTS[_name]


def _list(struct: Any) -> Any:
    return POINTER(POINTER(struct))


error = _struct("error", status=c_int, file=c_char_p, line=c_size_t, column=c_size_t, cause=c_char_p)
progress = _struct("progress", report=CFUNCTYPE(None, c_void_p, c_uint64, c_uint64))
solver = _struct("solver", run=CFUNCTYPE(c_void_p, c_void_p, Doubles, Doubles))
setting = _struct("setting", name=c_char_p, value=c_char_p)
varied = _struct("varied", name=c_char_p, low=c_double, high=c_double, cost=c_char_p)
swept = _struct("swept", parameter=c_char_p, values=Doubles, count=c_size_t)
measured_file = _struct("measured_file", part=c_char_p, path=c_char_p)
points_file = _struct("points_file", feature=c_char_p, path=c_char_p)
measured_table = _struct(
    "measured_table",
    size=c_size_t,
    columns=Texts,
    column_count=c_size_t,
    values=Doubles,
    row_count=c_size_t,
    serials=Texts,
)

import_options = _struct(
    "import_options",
    size=c_size_t,
    rules=c_char_p,
    general_tolerances=c_char_p,
    fit=c_char_p,
    position=c_char_p,
    profile=c_char_p,
)
model_options = _struct(
    "model_options",
    size=c_size_t,
    settings=POINTER(setting),
    setting_count=c_size_t,
    stack_min=c_char_p,
    stack_max=c_char_p,
    cad=POINTER(import_options),
    typed_units=c_bool,
    sheet=c_char_p,
    columns=POINTER(setting),
    column_count=c_size_t,
    show_columns=c_bool,
)
check_options = _struct("check_options", size=c_size_t, seconds=c_double)
simulate_options = _struct(
    "simulate_options",
    size=c_size_t,
    samples=c_uint64,
    seed=c_uint64,
    threads=c_size_t,
    facets=c_size_t,
    polygon=c_int,
    statistics_samples=c_uint64,
    failures_kept=c_size_t,
    sampling=c_int,
    contributors=c_bool,
    method=c_int,
    precision=c_double,
    seconds=c_double,
    checkpoint=c_char_p,
    play=c_int,
    without_inputs=c_bool,
    samples_kept=c_uint64,
)
diagnose_options = _struct(
    "diagnose_options",
    size=c_size_t,
    rework=Texts,
    rework_count=c_size_t,
    assembly=c_char_p,
    files=POINTER(measured_file),
    file_count=c_size_t,
    names=POINTER(setting),
    name_count=c_size_t,
    names_path=c_char_p,
    columns=POINTER(setting),
    column_count=c_size_t,
    pairing=c_int,
    points=POINTER(points_file),
    points_count=c_size_t,
)
allocate_options = _struct(
    "allocate_options", size=c_size_t, rule=c_int, max_failure=c_double, sampling=POINTER(simulate_options)
)
surrogate_options = _struct(
    "surrogate_options",
    size=c_size_t,
    method=c_int,
    stop=c_int,
    seed=c_uint64,
    max_evaluations=c_size_t,
    accuracy=c_double,
    precision=c_double,
    batch=c_size_t,
    table=c_char_p,
    allow_solver=c_bool,
    retry_failed=c_bool,
    keep_folders=c_bool,
    runs_folder=c_char_p,
    jobs=c_size_t,
    solver=POINTER(solver),
)
polyhedron_options = _struct(
    "polyhedron_options",
    size=c_size_t,
    arithmetic=c_int,
    uncap=c_double,
    max_size=c_size_t,
    max_seconds=c_double,
    threads=c_size_t,
)
resultant_options = _struct(
    "resultant_options",
    size=c_size_t,
    facets=c_size_t,
    deflection=c_double,
    limits=POINTER(polyhedron_options),
    measured=POINTER(diagnose_options),
)
report_options = _struct(
    "report_options",
    size=c_size_t,
    sampling=POINTER(simulate_options),
    contributors=c_bool,
    contributor_samples=c_uint64,
    resultant_seconds=c_double,
    sweeps=_list(swept),
    sweep_count=c_size_t,
    measured_path=c_char_p,
    diagnosing=POINTER(diagnose_options),
    surrogate=POINTER(surrogate_options),
)

variable = _struct("variable", name=c_char_p, value=c_double)
limited = _struct("limited", name=c_char_p, lower_limit=c_double, upper_limit=c_double)
feature = _struct(
    "feature",
    name=c_char_p,
    part=c_char_p,
    type=c_char_p,
    at=c_double * 3,
    direction=c_double * 3,
    size_name=c_char_p,
    size=c_double,
    lower_limit=c_double,
    upper_limit=c_double,
)
joint = _struct("joint", name=c_char_p, first=c_char_p, second=c_char_p)
contents = _struct(
    "contents",
    name=c_char_p,
    unit=c_char_p,
    kind=c_int,
    parameter_count=c_size_t,
    parameters=_list(variable),
    feature_count=c_size_t,
    features=_list(feature),
    joint_count=c_size_t,
    joints=_list(joint),
    variable_count=c_size_t,
    variables=_list(limited),
    requirement_count=c_size_t,
    requirements=_list(limited),
    output_count=c_size_t,
    outputs=Texts,
)

check_result = _struct(
    "check_result",
    summary=c_void_p,
    verdict=c_int,
    assembly=c_void_p,
    requirement_count=c_size_t,
    requirements=c_void_p,
    witness_count=c_size_t,
    witnesses=c_void_p,
)
samples = _struct(
    "samples",
    count=c_size_t,
    assembles=POINTER(c_bool),
    clearances=Doubles,
    forces=Doubles,
    values=Doubles,
    lowest=Doubles,
    highest=Doubles,
    input_count=c_size_t,
    input_names=Texts,
    inputs=Doubles,
)
simulation = _struct(
    "simulation",
    summary=c_void_p,
    samples=c_uint64,
    seed=c_uint64,
    interrupted=c_bool,
    facets=c_size_t,
    polygon=c_int,
    assembly=c_void_p,
    function=c_void_p,
    overall=c_void_p,
    requirement_count=c_size_t,
    requirements=c_void_p,
    statistics_samples=c_uint64,
    jams_examined=c_uint64,
    jam_count=c_size_t,
    jams=c_void_p,
    failure_count=c_size_t,
    failures=c_void_p,
    sampling=c_int,
    assembly_contributors=c_void_p,
    interfering=c_void_p,
    forced=c_void_p,
    force=c_void_p,
    max_force=c_double,
    method=c_int,
    precision=c_double,
    time_limit=c_double,
    reached=c_bool,
    mode_count=c_size_t,
    modes=c_void_p,
    step_count=c_size_t,
    steps=c_void_p,
    solved=c_uint64,
    threads=c_size_t,
    instructions=c_char_p,
    seconds=c_double,
    adjustment_count=c_size_t,
    adjustments=c_void_p,
    kept=POINTER(samples),
    any_pose_count=c_size_t,
    any_pose=c_void_p,
)
run = _struct("run", variables=Doubles, outputs=Doubles)
surrogate = _struct(
    "surrogate",
    summary=c_void_p,
    method=c_int,
    stop=c_int,
    seed=c_uint64,
    converged=c_bool,
    interrupted=c_bool,
    function=c_void_p,
    requirement_count=c_size_t,
    requirements=c_void_p,
    variable_count=c_size_t,
    output_count=c_size_t,
    variable_names=Texts,
    output_names=Texts,
    evaluations=c_size_t,
    runs=_list(run),
)
step = _struct("step", name=c_char_p, kind=c_int, description=c_char_p, polyhedron=c_void_p)
resultant_result = _struct(
    "resultant_result",
    summary=c_void_p,
    requirement=c_char_p,
    of=c_char_p,
    **{"from": c_char_p},
    point=c_double * 3,
    facets=c_size_t,
    deflection=c_double,
    polyhedron=c_void_p,
    expression=c_char_p,
    step_count=c_size_t,
    steps=_list(step),
)
import_result = _struct(
    "import_result", file=c_char_p, format=c_char_p, unit=c_char_p, output=c_char_p, text=c_char_p
)
plot = _struct("plot", name=c_char_p, title=c_char_p, svg=c_char_p)
document = _struct("document", summary=c_void_p, html=c_char_p, plot_count=c_size_t, plots=_list(plot))
polyhedron_info = _struct(
    "polyhedron_info",
    dimension=c_size_t,
    vertices=c_size_t,
    rays=c_size_t,
    lines=c_size_t,
    facets=c_size_t,
    equations=c_size_t,
    empty=c_bool,
    exact=c_bool,
    tolerance=c_double,
)

# The words for each enumeration, in the order of its values. They are those of the command.
CHOICES: dict[tuple[str, str], tuple[str, ...]] = {
    ("simulate_options", "polygon"): ("outer", "inner", "mid", "bracket"),
    ("simulate_options", "sampling"): ("random", "lhs", "sobol"),
    ("simulate_options", "method"): ("auto", "mc", "rare", "form"),
    ("simulate_options", "play"): ("", "worst", "random"),
    ("diagnose_options", "pairing"): ("serial", "order", "all"),
    ("allocate_options", "rule"): ("cheapest", "equal", "proportional", "pseudo-inverse"),
    ("surrogate_options", "method"): ("pce", "kriging"),
    ("surrogate_options", "stop"): ("interval", "u", "stable"),
    ("polyhedron_options", "arithmetic"): ("auto", "exact", "float"),
}
