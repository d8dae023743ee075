# A cover on four studs in tapped holes. The fixed-fastener formula gives each part a position of
# T = (H - F) / 2, provided that the zone of the tapped holes is projected through the cover.
polytol: 1
name: Fixed fasteners
parameters:
  t: 0.3    # (H - F) / 2: holes of at least 6.6, and studs of at most 6

parts:
  housing:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 50}
      thread:
        type: hole
        at: [-20, -15, -12]
        axis: [0, 0, 1]
        length: 12
        diameter: 6
        position: {zone: t, datums: [face], projected: 8}
        pattern: &corners {count: [2, 2], step: [[40, 0, 0], [0, 30, 0]]}
  cover:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 50}
      hole:
        type: hole
        at: [-20, -15, 0]
        axis: [0, 0, 1]
        length: 8
        diameter: 6.6 +0.2/0
        position: {zone: t, datums: [face], modifier: mmc}
        pattern: *corners
  stud_1: {features: {shank: &shank {type: shaft, at: [-20, -15, -12], axis: [0, 0, 1], length: 20, diameter: 6 0/-0.18}}}
  stud_2: {features: {shank: {<<: *shank, at: [20, -15, -12]}}}
  stud_3: {features: {shank: {<<: *shank, at: [-20, 15, -12]}}}
  stud_4: {features: {shank: {<<: *shank, at: [20, 15, -12]}}}

joints:
  faces: {between: [housing.face, cover.face]}
  thread_1: {between: ["housing.thread[1]", stud_1.shank], contact: fixed}
  thread_2: {between: ["housing.thread[2]", stud_2.shank], contact: fixed}
  thread_3: {between: ["housing.thread[3]", stud_3.shank], contact: fixed}
  thread_4: {between: ["housing.thread[4]", stud_4.shank], contact: fixed}
  clear_1: {between: ["cover.hole[1]", stud_1.shank]}
  clear_2: {between: ["cover.hole[2]", stud_2.shank]}
  clear_3: {between: ["cover.hole[3]", stud_3.shank]}
  clear_4: {between: ["cover.hole[4]", stud_4.shank]}
