# A bracket on two dowels: a hole locates it, and a slot that points at the hole stops it from turning.
polytol: 1
name: Bracket on a hole and a slot
standard: asme    # the slot turns the datum frame by where it is
parameters:
  t: 0.02        # position of the dowels
  limit: 0.11    # on the sideways shift of the sensor

parts:
  base:
    features:
      top: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: &foot [[-15, -20, 0], [95, -20, 0], [95, 20, 0], [-15, 20, 0]]}
      dowel:
        type: shaft
        at: [0, 0, 0]
        axis: [0, 0, 1]
        length: 6
        diameter: 8 m6
        position: {zone: t, datums: [top, target]}
        perpendicularity: {zone: 0.005, datums: [top]}
        pattern: {count: 2, step: [80, 0, 0]}
      target: {type: frame, at: [120, 0, 0]}
  bracket:
    features:
      foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], outline: *foot}
      hole: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 6, diameter: 8 E7, perpendicularity: {zone: 0.004, datums: [foot]}}
      slot:
        type: slot
        at: [80, 0, 0]
        normal: [0, 1, 0]
        outline: [[78, 0, 0], [82, 0, 0], [82, 0, 6], [78, 0, 6]]
        width: 8 E7
        position: {zone: 0.02, datums: [foot, hole]}
        perpendicularity: {zone: 0.004, datums: [foot]}
      sensor:
        type: hole
        at: [120, 0, 0]
        axis: [0, 0, 1]
        length: 0
        diameter: 12 H7
        position: {zone: 0.05, datums: [foot, hole, slot]}

joints:
  seat: {between: [base.top, bracket.foot]}
  locate: {between: ["base.dowel[1]", bracket.hole]}
  clock: {between: ["base.dowel[2]", bracket.slot]}

requirements:
  sensor_side: {type: shift, of: bracket.sensor, from: base.target, along: [0, 1, 0], min: -limit, max: limit}
