# The five-pin flange with both parts elastic (Gouyou 2018, section IV.3.2). export.py makes their matrices,
# and puts a copy of this model beside them.
polytol: 1
name: Five-pin flange, elastic parts
parameters:
  t: 0.035    # position tolerance of pins and holes

parts:
  lower:
    stiffness: {matrix: lower.sti, nodes: lower.inp}
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 65, nodes: RIM}
      pin:
        type: shaft
        at: [58, 0, 3]
        axis: [0, 0, 1]
        length: 0    # touches along one circle, halfway up the hole
        diameter: 6 f6
        position: t
        pattern: {count: 5, at: [0, 0, 0], axis: [0, 0, 1]}
      bore: {type: hole, at: [0, 0, -50], axis: [0, 0, 1], length: 25, diameter: 100 ±0.015, position: 0.03}
  upper:
    stiffness: {matrix: upper.sti, nodes: upper.inp}
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 65, nodes: RIM}
      hole:
        type: hole
        at: [58, 0, 3]
        axis: [0, 0, 1]
        length: 0
        diameter: 6 G8
        position: t
        pattern: {count: 5, at: [0, 0, 0], axis: [0, 0, 1]}
      bore: {type: hole, at: [0, 0, 25], axis: [0, 0, 1], length: 25, diameter: 100 ±0.015, position: 0.03}

joints:
  face: {between: [lower.face, upper.face]}
  pins: {between: [lower.pin, upper.hole]}

assembly: {friction: 0.15, max_force: 100}    # N

requirements:
  bores: {type: cylindricity, of: [lower.bore, upper.bore], max: 0.05}
