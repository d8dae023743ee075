# A lens cell on a plane and two dowels. Its requirement is a polytope: decentring and tilt share one budget.
polytol: 1
name: Lens mount
parameters:
  dowels: 0.01    # position tolerance of the dowels and their holes
  seat: 0.008     # position tolerance of the two faces

parts:
  bench:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 30, position: seat}
      dowel: {type: shaft, at: [25, 0, 0], axis: [0, 0, 1], length: 0, diameter: 4 g6, position: dowels,
              pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}
      beam: {type: frame, at: [0, 0, 20]}
  cell:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 30, position: seat}
      hole: {type: hole, at: [25, 0, 0], axis: [0, 0, 1], length: 0, diameter: 4 E7, position: dowels,
             pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}
      lens: {type: frame, at: [0, 0, 20]}

joints:
  seat: {between: [bench.face, cell.face]}
  dowels: {between: [bench.dowel, cell.hole]}

requirements:
  image: {type: polytope, of: cell.lens, from: bench.beam, file: sets/image-budget.ine}
