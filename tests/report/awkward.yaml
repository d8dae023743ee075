# A peg in a plate, where every name tries to be something else.
polytol: 1
name: "</title></script><b><marquee>=1+1 & 'Ø' \"%s%n\""
parts:
  "<marquee>":
    features:
      "</svg><marquee>": {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 20}
      "=1+1": {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 8, diameter: 6 g6, position: 0.02}
  "\"><script>alert(1)</script>":
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 20}
      "a very long name that goes on and on, well past the room that any plot has for it":
        {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 8, diameter: 6 H7, perpendicularity: 0.02}
joints:
  "</script><b>": {between: ["<marquee>.</svg><marquee>", "\"><script>alert(1)</script>.face"]}
  "<!-- <marquee>":
    between:
      - "<marquee>.=1+1"
      - "\"><script>alert(1)</script>.a very long name that goes on and on, well past the room that any plot has for it"
requirements:
  "../]]></style><marquee>&amp;":
    {type: radial, of: "\"><script>alert(1)</script>.face", from: "<marquee>.</svg><marquee>", axis: [0, 0, 1], max: 0.02}
