import json
import math
import pickle
import re

import numpy as np
import pytest

import polytol

GAP = {
    "name": "<b>gap</b> é",
    "parameters": {"t": np.float64(0.3)},
    "variables": {"bore": "20 ±t", "shaft": {"uniform": np.array([18, 19])}},
    "requirements": {"gap": {"value": "bore - shaft", "max": 1.9}},
}


def test_check_has_the_keys_of_its_json(flange):
    result = flange.set(t=0.006).check()
    assert result.verdict == "pass"
    assert result.assembly.clearance == pytest.approx(0.001)
    assert list(result.requirements.keys()) == ["centring"]
    assert json.loads(json.dumps(result.to_dict()))["assembly"]["verdict"] == "pass"
    with pytest.raises(AttributeError, match="verdict"):
        result.verdicts


def test_a_model_lists_what_it_holds(flange, root):
    assert (flange.name, flange.unit, flange.parameters) == ("Five-pin flange", "mm", {"t": 0.03})
    assert flange.features["lower.pin[1]"].at == pytest.approx((58, 0, 0))
    assert flange.features["lower.pin[1]"].limits == pytest.approx((5.982, 5.990))
    assert flange.joints["pins[2]"] == ("lower.pin[2]", "upper.hole[2]")
    assert flange.requirements == {"centring": (-math.inf, 0.06)}
    stack = polytol.Model.read(root / "polytopes/motor.csv", min=0, max=0.2)
    assert stack.variables["washer"] == pytest.approx((0.030, 0.034))
    assert list(stack.requirements.values()) == [(0, 0.2)]


@pytest.mark.parametrize("sampling", ["random", "lhs", "sobol"])
def test_the_values_are_those_that_were_counted(sampling):
    result = polytol.Model(GAP).simulate(samples=30_000, seed=5, sampling=sampling)
    gap = result.requirements["gap"]
    assert gap.values.shape == (30_000,)
    assert np.count_nonzero(gap.values > 1.9) == gap.count
    assert gap.values == pytest.approx(result.kept.inputs["bore"] - result.kept.inputs["shaft"], abs=1e-6)
    assert gap.values.std() == pytest.approx(math.sqrt(0.1**2 + 1 / 12), rel=0.02)


def test_samples_can_be_judged_again_as_measured_parts(flange):
    result = flange.simulate(samples=200)
    kept = result.kept
    assert 0 < np.count_nonzero(~kept.assembles) == result.assembly.count
    assert (np.isnan(kept.values["centring"]) == ~kept.assembles).all()
    judged = list(flange.diagnose(kept.inputs).assemblies.values())
    assert [own.clearance for own in judged] == pytest.approx(kept.clearances, abs=1e-6)
    assert [own.fits for own in judged] == list(kept.assembles)


def test_parts_come_from_memory_or_from_files(flange, tmp_path):
    given = {"lower.pin[1].diameter": 5.99, "upper.hole[1].diameter": [5.98, 6.0]}
    result = flange.diagnose(given, serials=["tight", "loose"], rework="upper.hole")
    assert result.assemblies.tight.clearance == pytest.approx(-0.005)
    assert result.assemblies["tight"].rework.possible and result.assemblies["loose"].fits
    witnesses = flange.check().witnesses
    witnesses.write(tmp_path / "parts.csv")
    for parts in (witnesses, tmp_path / "parts.csv"):
        assert min(own.clearance for own in flange.diagnose(parts).assemblies.values()) == pytest.approx(
            -0.023
        )
    model = polytol.Model(GAP)
    failed = model.diagnose(model.simulate(samples=1000, failures=3).failures)
    assert [own.requirements.gap.max > 1.9 for own in failed.assemblies.values()] == [True] * 3
    with pytest.raises(polytol.ModelError, match=r"lower\.pins"):
        flange.diagnose({"lower.pins.dx": 0.1})
    with pytest.raises(polytol.ModelError, match="bore"):
        model.diagnose({"bore": [20, math.inf]})


def test_a_feature_s_points_give_its_size(flange, tmp_path):
    turns = np.linspace(0, 2 * math.pi, 60, endpoint=False)
    ring = np.column_stack([58 + 2.98 * np.cos(turns), 2.98 * np.sin(turns), 0 * turns])
    np.savetxt(tmp_path / "hole.csv", ring, fmt="%.9f", delimiter=",", header="x,y,z", comments="")
    (assembly,) = flange.diagnose(points={"upper.hole[1]": tmp_path / "hole.csv"}).assemblies.values()
    assert assembly.clearance == pytest.approx((5.96 - 5.986) / 2, abs=1e-4)


def test_allocate_and_sweep(flange):
    assert flange.allocate("t").parameters.t == pytest.approx(0.007, abs=1e-5)
    assert flange.allocate({"t": (0.001, 0.005)}, cost={"t": "2 / t"}).cost == pytest.approx(400)
    sweep = flange.sweep("t", np.linspace(0.002, 0.012, 3))
    assert [row.assembly.clearance for row in sweep.rows] == pytest.approx([0.005, 0, -0.005], abs=1e-8)
    assert len(sweep.to_csv().splitlines()) == 4
    assert flange.sweep("t", [0.001], samples=500).rows[0].assembly.failure == 0


def test_a_resultant_s_polyhedron_outlives_it(root):
    resultant = polytol.load(root / "polytopes/blocks.yaml").resultant("gap")
    polyhedron, from_ = resultant.polyhedron, resultant.from_
    assert from_ == resultant["from"] and resultant.operands
    del resultant
    assert polyhedron.support([0, 0, 0, 1, 0, 0]).support == pytest.approx(0.4)


@pytest.mark.parametrize("method", ["pce", "kriging"])
def test_a_function_is_a_surrogate_s_solver(solved, method):
    calls = []

    def solver(variables):
        calls.append(variables)
        if len(calls) == 4:
            raise polytol.RunFailed("no mesh")
        return {"product": variables["x"] * variables["y"], "sum": sum(variables.values())}

    fit = solved.surrogate(solver, method=method)
    assert (fit.evaluations, fit.failed) == (len(calls), 1)
    assert list(fit.runs["x"]) == [call["x"] for call in calls] and math.isnan(fit.runs["sum"][3])
    x = np.linspace(0.3, 1.7, 70)
    assert fit.predict({"x": x, "y": [[0.8], [1.2]]})["b"] == pytest.approx(
        np.array([1.6 * x, 2.4 * x]), abs=0.01
    )
    assert fit.predict({"x": 1, "y": 1})["a"] == pytest.approx(5, abs=0.01)
    assert 0 <= fit.predict_errors({"x": 1, "y": 1})["a"] < 0.01


def test_a_solver_s_exception_reaches_the_caller(solved):
    with pytest.raises(ZeroDivisionError):
        solved.surrogate(lambda variables: 1 / 0)
    with pytest.raises(polytol.ModelError, match="1 numbers"):
        solved.surrogate(lambda variables: 1.0)


def test_a_cad_file_becomes_a_model(root, tmp_path):
    path = root / "polytopes/seal-cover.stp"
    written = polytol.import_cad(path, tmp_path / "cover.yaml", position=0.1)
    assert written.tolerances.imported > 0 and (tmp_path / "cover.yaml").read_text() == written.yaml
    assert written.model.features == polytol.import_cad(path).model.features == polytol.load(path).features


def test_a_cad_file_is_read_with_default_tolerances(root):
    path = root / "polytopes/seal-cover.stp"
    with pytest.raises(polytol.ModelError, match="q"):
        polytol.Model.read(path, general_tolerances="q")
    with pytest.raises(TypeError, match="general"):
        polytol.Model.read(path, general="m")
    read = polytol.Model.read(path, general_tolerances="m", position=0.1).set()
    imported = polytol.import_cad(path, general_tolerances="m", position=0.1).model
    assert read.check().assembly.clearance == imported.check().assembly.clearance


def test_a_report_takes_a_machine_s_names(flange, tmp_path):
    (tmp_path / "parts.csv").write_text("serial,Bore A\nS1,5.9\n")
    quick = dict(samples=100, contributors=False, resultant_seconds=0, measured=tmp_path / "parts.csv")
    report = flange.report(names={"Bore A": "upper.hole[1].diameter"}, **quick)
    assert "S1" in report.html
    with pytest.raises(polytol.ModelError, match="no column"):
        flange.report(**quick)


def test_results_show_their_reports_with_users_text_as_text(tmp_path):
    model = polytol.Model(GAP)
    result = model.check()
    assert GAP["name"] in str(result) and "&lt;b&gt;gap" in result._repr_html_()
    report = model.report(tmp_path / "review.html", samples=500, contributors=False, sweeps={"t": [0.1, 0.2]})
    assert (tmp_path / "review.html").read_text() == report.html
    assert report._repr_html_().count("<") == 2
    assert all("<svg" in svg for svg in report.figures.values()) and len(report.figures) == len(report.plots)


def test_errors_have_their_place(flange, tmp_path):
    path = tmp_path / "bad.yaml"
    path.write_text("polytol: 1\nvariables:\n  x: 1 +-y\n")
    with pytest.raises(polytol.ModelError) as caught:
        polytol.load(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(path), 3, 6)
    with pytest.raises(OSError, match="No such file"):
        flange.report(tmp_path / "absent/review.html", samples=10**14)
    with pytest.raises(polytol.LimitError):
        flange.resultant(facets=64, max_size=10)
    for wrong in (
        {"samples": -1},
        {"samples": 0},
        {"method": "quick"},
        {"polygon": "inner"},
        {"precision": 2},
    ):
        with pytest.raises(polytol.ModelError):
            flange.simulate(**wrong)
    with pytest.raises(TypeError, match="sampels"):
        flange.sweep("t", [0.01], sampels=100)


def test_models_and_results_go_to_other_processes(flange):
    result = pickle.loads(pickle.dumps(flange)).simulate(samples=500)
    assert pickle.loads(pickle.dumps(result)).assembly == flange.simulate(samples=500).assembly


def test_the_manual_s_examples_run(root, monkeypatch, tmp_path):
    (tmp_path / "polytopes").symlink_to(root / "polytopes")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), flags=re.S)
    assert len(blocks) > 1
    exec("\n".join(blocks), {})
