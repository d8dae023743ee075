polytol: 1
parts:
  a:
    features:
      f: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: [[0, 0, 0], [9, 0, 0], [0, 9, 0]]}
      p: {type: shaft, at: [5, 0, 0], axis: [0, 0, 1], length: 2, diameter: 2 f6, position: {zone: 0.1, datums: [f], modifier: mmc}, pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}
  b:
    features:
      f: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 9, position: 0.1}
      h: {type: hole, at: [5, 0, 0], axis: [0, 0, 1], length: 2, diameter: 2 H8, pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}
joints:
  f: {between: [a.f, b.f]}
  p: {between: [a.p, b.h]}
requirements:
  r: {type: radial, of: b.f, from: a.f, axis: [0, 0, 1], max: 1}
