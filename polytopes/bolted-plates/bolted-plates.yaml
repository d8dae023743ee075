# Two steel plates, lapped and held by two close-fitting bolts, after Moro (2020). The first hole of the upper
# plate is out of place; its bolt drags it into line, which stresses the plates and opens a gap between them.
# The dimensions and the coarse mesh are ours, so the figures are not his.
polytol: 1
name: Bolted plates
parameters: {position: 0.08, force: 200}

variables:
  px: 0 ±position/2
  py: 0 ±position/2

solver:
  templates: [joint.inp]
  files: [mesh.inp, results.awk]
  command:
    - [ccx, -i, joint]
    - [awk, -f, results.awk, joint.dat]
  time_limit: 60
  outputs: [von_mises, opening]

requirements:
  stress: {value: von_mises, max: 235, unit: MPa}
  gap: {value: opening, unit: mm}
