polytol: 1
variables: {a: 5 ±0.1, b: {limits: 4 ±0.2, distribution: lognormal}}
correlations: [{between: [a, b], coefficient: 0.5}]
gaps: [x, y]
constraints:
  fit: hypot(x, 2 * y) <= a - b - 0.9
  stop: x + y >= 0.01
requirements:
  y: {value: x + 3 * y, max: 0.2}
