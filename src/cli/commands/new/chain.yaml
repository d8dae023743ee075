# Small displacements in series. Try 'polytol check' and 'polytol simulate' on this file.
polytol: 1
name: My chain

# Any number may be an expression over these. Try another value with --set t=0.05.
parameters:
  t: 0.02

# Each element adds a torsor at its own point, so its tilt counts by its lever.
chain:
  # Components are rx, ry, rz, tx, ty and tz. One number is plus or minus, and two are the limits.
  bed: {at: [0, 0, 0], torsor: {tz: [-0.01, 0.02], ry: 0.0001}}
  # Or give a zone about an axis: disc, ring, band, box, cylinder, tube or plane.
  bore: {at: [100, 0, 60], axis: [1, 0, 0], zone: {type: cylinder, width: t, length: 80}}

# Each measures the sum of the chain. Types: shift, rotation, radial.
requirements:
  height: {type: shift, at: [180, 0, 60], along: [0, 0, 1], min: -0.08, max: 0.08}
