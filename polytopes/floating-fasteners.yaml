# Two plates and four loose bolts. The floating-fastener formula gives each plate a position of T = H - F.
polytol: 1
name: Floating fasteners
parameters:
  t: 0.6    # H - F: holes of at least 6.6, and bolts of at most 6

parts:
  lower:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 50}
      hole: &hole
        type: hole
        at: [-20, -15, 0]
        axis: [0, 0, -1]
        length: 8
        diameter: 6.6 +0.2/0
        position: {zone: t, datums: [face], modifier: mmc}
        pattern: {count: [2, 2], step: [[40, 0, 0], [0, 30, 0]]}
  upper:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 50}
      hole: {<<: *hole, axis: [0, 0, 1]}
  bolt_1: {features: {shank: &shank {type: shaft, at: [-20, -15, -8], axis: [0, 0, 1], length: 16, diameter: 6 0/-0.18}}}
  bolt_2: {features: {shank: {<<: *shank, at: [20, -15, -8]}}}
  bolt_3: {features: {shank: {<<: *shank, at: [-20, 15, -8]}}}
  bolt_4: {features: {shank: {<<: *shank, at: [20, 15, -8]}}}

joints:
  faces: {between: [lower.face, upper.face]}
  lower_1: {between: ["lower.hole[1]", bolt_1.shank]}
  lower_2: {between: ["lower.hole[2]", bolt_2.shank]}
  lower_3: {between: ["lower.hole[3]", bolt_3.shank]}
  lower_4: {between: ["lower.hole[4]", bolt_4.shank]}
  upper_1: {between: ["upper.hole[1]", bolt_1.shank]}
  upper_2: {between: ["upper.hole[2]", bolt_2.shank]}
  upper_3: {between: ["upper.hole[3]", bolt_3.shank]}
  upper_4: {between: ["upper.hole[4]", bolt_4.shank]}
