polytol: 1
temperature: 40
parts:
  a:
    expansion: 1e-5
    features:
      f: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 9, position: {zone: 0.1, distribution: uniform}}
      p: {type: shaft, at: [5, 0, 0], axis: [0, 0, 1], length: 2, diameter: 2 ±0.1, position: {zone: 0.1, datums: [f], modifier: mmc, cp: 1, scrap: true}}
  b:
    expansion: 2e-5
    features:
      f: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 9, scatter: {translation: 0.01, rotation: 0.001}}
      h: {type: hole, at: [5, 0, 0], axis: [0, 0, 1], length: 3, diameter: 2.1 ±0.05, orientation: 0.02}
joints:
  f: {between: [a.f, b.f], contact: floating}
  p: {between: [a.p, b.h]}
requirements:
  r: {type: radial, of: b.h, from: a.p, axis: [0, 0, 1], max: 0.1}
