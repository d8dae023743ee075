polytol: 1
name: Peg that may need a push
parts:
  base:
    features:
      top: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: [[-9, -9, 0], [9, -9, 0], [0, 9, 0]]}
      peg: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6 ±0.02, position: 0.02}
  plate:
    features:
      foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 20}
      hole: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6.02 ±0.005}
joints:
  seat: {between: [base.top, plate.foot]}
  fit: {between: [base.peg, plate.hole], stiffness: 20000}
assembly: {friction: 0.15, max_force: 10}
