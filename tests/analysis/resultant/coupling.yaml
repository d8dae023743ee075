# A kinematic coupling of three balls. Datums tie all its features together, so its resultant is one projection
# in six dimensions, with far too many vertices to list.
polytol: 1
parts:
  a:
    features:
      foot:
        type: plane
        at: [0, 0, -20]
        normal: [0, 0, -1]
        outline: [[48.59, -9.55, -20], [18.4, 49.79, -20], [-54.22, 26.03, -20], [-18.63, -21.16, -20], [3.77, -26.72, -20]]
      so: {type: socket, at: [0, 0, 0], diameter: [10.02, 10.079], position: {zone: 0.023, datums: [foot], modifier: lmc}}
      sl:
        type: slot
        at: [60, 0, 0]
        normal: [0, 1, 0]
        outline: [[50, 0, -5], [70, 0, -5], [70, 0, 5], [50, 0, 5]]
        width: [10.02, 10.076]
        position: {zone: 0.05, datums: [foot, so], modifier: mmc}
      fl:
        type: plane
        at: [40, 30, -5]
        normal: [0, 0, 1]
        outline: [[20, -10, -5], [80, -10, -5], [80, 70, -5], [20, 70, -5]]
        position: {zone: 0.032, datums: [foot]}
  b:
    features:
      s1: {type: sphere, at: [0, 0, 0], diameter: [9.985, 10.015], position: 0.023}
      s2: {type: sphere, at: [60, 0, 0], diameter: [9.985, 10.015], position: 0.051}
      s3: {type: sphere, at: [30, 50, 0], diameter: [9.985, 10.015], position: 0.064}
      top:
        type: plane
        at: [0, 0, 15]
        normal: [0, 0, 1]
        outline: [[35.25, 2.49, 15], [8.79, 36.45, 15], [-40.72, 48.32, 15], [-30.55, -2.9, 15], [-16.23, -49.09, 15],
                  [8.63, -25.55, 15]]
        position: {zone: 0.075, datums: [s1 (L), s2, s3 (M)]}
joints:
  j1: {between: [a.so, b.s1]}
  j2: {between: [a.sl, b.s2], load: [0, 1, 0]}
  j3: {between: [a.fl, b.s2]}
  j4: {between: [a.fl, b.s3]}
requirements:
  h: {type: shift, of: b.top, from: a.foot, at: [20, 20, 15], along: [0, 0, 1]}
