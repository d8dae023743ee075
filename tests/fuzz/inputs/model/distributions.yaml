polytol: 1
variables:
  a: {limits: 5 ±0.1, distribution: truncated_normal, cp: 1.2, shift: 0.01, drift: 0.02}
  b: {weibull: [2, 1, 0]}
  c: {lognormal: [3, 0.5, 0], limits: [1, 5], scrap: true}
  d: {triangular: [0, 1, 3]}
  e: {limits: [0, 0.2], distribution: rayleigh}
  f: {uniform: [1, 2]}
requirements:
  y: {value: a + b * c - d / f + e, min: 4, max: 12}
