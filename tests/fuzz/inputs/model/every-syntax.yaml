polytol: 1
units: in
parameters: {d: 0.25, t: "max(d / 50, 30 um)", a: 15°}
variables:
  pin: &pin d -0.001/-0.002
  again: *pin
  bore: Ø0,25 H7
  slant: {normal: [a, 2^-8]}
gaps: [x, y]
constraints:
  fit: hypot(x, y) <= (bore - pin) / 2
requirements:
  play: {<<: {min: 0}, value: x + t * cos(slant), max: 1e-2}
