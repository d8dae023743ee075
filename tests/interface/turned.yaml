polytol: 1
name: A shim at two poses
parameters: {angle: 0}
poses: {angle: [0, 1]}
parts:
  housing:
    features:
      floor: {type: frame, at: [0, 0, 0]}
      lid: {type: frame, at: [0, 0, 1], torsor: {tz: 0.15}}
  shim:
    place: {turn: {angle: angle, axis: [0, 0, 1]}}
    features:
      under: {type: frame, at: [0, 0, 0]}
      top: {type: point, at: [0, 0, 1], normal: [0, 0, 1]}
joints:
  seat: {between: [housing.floor, shim.under]}
requirements:
  gap: {type: shift, of: housing.lid, from: shim.top, along: [0, 0, 1], min: -0.04, max: 0.04}
adjustments:
  shim: {feature: shim.top, drawn: 1, sizes: [0.9, 1, 1.1], suits: gap}
