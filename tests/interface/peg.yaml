polytol: 1
name: Peg in a plate
parts:
  base:
    features:
      top: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: [[-9, -9, 0], [9, -9, 0], [0, 9, 0]]}
      peg: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6 ±0.02, position: 0.02}
  plate:
    features:
      foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 20}
      hole: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6 H9}
joints:
  seat: {between: [base.top, plate.foot]}
  fit: {between: [base.peg, plate.hole]}
requirements:
  side: {type: shift, of: plate.foot, from: base.top, along: [1, 0, 0], max: 0.02}
