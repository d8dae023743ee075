# A connector on two pins and five keys (Dumas 2014, annex E). It has scatter but no tolerances: use 'simulate'.
# Assumed, where the source is silent:
#   - each key is square to the line between its two flank points, which are paired by their spacing;
#   - the two pins stand at y = 13.5 and y = -13.5, and all keys at the height given for the first;
#   - a key's two flanks stay parallel. Their shifts are kept exactly, as a median plane and a width.
polytol: 1
name: Keyed connector
parameters:
  flank: 0.03    # sigma of each flank's shift
  width_limit: 3 * sqrt(2) * flank

parts:
  plug:
    features:
      face: {type: plane, at: [0, 0, -5], normal: [0, 0, 1], radius: 30, scatter: &face {translation: 0.01, rotation: 0.001}}
      pin: &pin
        type: shaft
        at: [0, 13.5, 0]
        axis: [0, 0, 1]
        length: 5.33
        diameter: 2.01 ±0.015
        scatter: {translation: 0.025, rotation: 0.001}
        pattern: {also_at: [[0, -13.5, 0]]}
      key_1: &key_1
        type: tab
        at: [17.99, -13.5, -1.25]
        normal: [0, 2.5, 0]
        outline: [[19, -13.5, -2.75], [16.98, -13.5, -2.75], [16.98, -13.5, 0.25], [19, -13.5, 0.25]]
        width: 2.505 ±width_limit
        scatter: &flanks {translation: flank / sqrt(2), rotation: 0.001 / sqrt(2)}
      key_2: &key_2
        type: tab
        at: [3.13, 4.215, -1.25]
        normal: [-0.24, 1.27, 0]
        outline: [[4.1224, 4.4025, -2.75], [2.1376, 4.0275, -2.75], [2.1376, 4.0275, 0.25], [4.1224, 4.4025, 0.25]]
        width: 1.285 ±width_limit
        scatter: *flanks
      key_3: &key_3
        type: tab
        at: [-14.175, -2.425, -1.25]
        normal: [-1.01, -0.79, 0]
        outline: [[-14.7973, -1.6295, -2.75], [-13.5527, -3.2205, -2.75], [-13.5527, -3.2205, 0.25], [-14.7973, -1.6295, 0.25]]
        width: 1.285 ±width_limit
        scatter: *flanks
      key_4: &key_4
        type: tab
        at: [-17.29, -18.46, -1.25]
        normal: [1.24, -0.36, 0]
        outline: [[-17.5716, -19.4299, -2.75], [-17.0084, -17.4901, -2.75], [-17.0084, -17.4901, 0.25], [-17.5716, -19.4299, 0.25]]
        width: 1.285 ±width_limit
        scatter: *flanks
      key_5: &key_5
        type: tab
        at: [7.03, -30.055, -1.25]
        normal: [0.5, 1.19, 0]
        outline: [[7.9611, -30.4462, -2.75], [6.0989, -29.6638, -2.75], [6.0989, -29.6638, 0.25], [7.9611, -30.4462, 0.25]]
        width: 1.285 ±width_limit
        scatter: *flanks
  socket:
    features:
      face: {type: plane, at: [0, 0, -5], normal: [0, 0, -1], radius: 30, scatter: *face}
      hole: {<<: *pin, type: hole, diameter: 2.175 ±0.015, scatter: {translation: 0.03, rotation: 0.001}}
      groove_1: {<<: *key_1, type: slot, width: 3.235 ±width_limit}
      groove_2: {<<: *key_2, type: slot, width: 1.635 ±width_limit}
      groove_3: {<<: *key_3, type: slot, width: 1.635 ±width_limit}
      groove_4: {<<: *key_4, type: slot, width: 1.635 ±width_limit}
      groove_5: {<<: *key_5, type: slot, width: 1.635 ±width_limit}

joints:
  face: {between: [plug.face, socket.face]}
  pins: {between: [plug.pin, socket.hole]}
  key_1: {between: [plug.key_1, socket.groove_1]}
  key_2: {between: [plug.key_2, socket.groove_2]}
  key_3: {between: [plug.key_3, socket.groove_3]}
  key_4: {between: [plug.key_4, socket.groove_4]}
  key_5: {between: [plug.key_5, socket.groove_5]}
