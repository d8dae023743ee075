# A plate on a face and two pins. Try 'polytol check' and 'polytol simulate' on this file.
polytol: 1
name: My mechanism
units: mm    # or in; angles are in radians
standard: iso    # or asme

# Any number may be an expression over these. Try another value with --set t=0.03.
parameters:
  t: 0.01

# All coordinates are those of the nominal assembly, so features that mate have the same 'at'.
parts:
  base:
    features:
      # A normal points out of the material. Give a 'radius', or an 'outline' of points.
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 40}
      pin:
        type: shaft          # or hole, plane, tab, slot, sphere, socket, cone, cone_seat, point, line, surface, frame
        at: [30, 0, 0]       # one end
        axis: [0, 0, 1]
        length: 0            # 0 for a short land, which cannot bind by tilting
        diameter: 6 g6       # or 6 ±0.01, or 6 +0.02/-0.01
        position: {zone: t, datums: [face]}    # the whole width of the zone; add 'modifier: mmc' for a bonus
        pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}
      bore:
        type: hole
        at: [0, 0, -8]
        axis: [0, 0, 1]
        length: 8
        diameter: 20 H7
        position: {zone: 0.02, datums: [face, pin]}
  plate:
    features:
      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 40}
      hole:
        type: hole
        at: [30, 0, 0]
        axis: [0, 0, 1]
        length: 0
        diameter: 6 E8
        position: {zone: t, datums: [face]}
        pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}
      bore:
        type: hole
        at: [0, 0, 0]
        axis: [0, 0, 1]
        length: 8
        diameter: 20 H7
        # Several zones go in a list, with 'composite: true' on a lower segment. A-B is a common datum.
        position: {zone: 0.02, datums: [face, hole]}
      top: {type: plane, at: [0, 0, 8], normal: [0, 0, 1], radius: 40}
    # Plus-minus dimensions, as on the drawing. One profile over several faces goes under 'groups'.
    dimensions:
      thickness: {from: face, to: top, value: 8 +0.1/-0.05}

# Planes slide, and a shaft floats in its hole, unless 'contact' says fixed, sliding, floating or press.
joints:
  seat: {between: [base.face, plate.face]}
  pins: {between: [base.pin, plate.hole]}

# Each must hold in every position that the play allows. Types: shift, rotation, radial, gap, distance,
# travel, common_zone, polytope. One with a 'value' and no type is an expression of the others.
requirements:
  centring: {type: radial, of: plate.bore, from: base.bore, axis: [0, 0, 1], max: 0.05}
  web: {type: distance, of: "plate.hole[1]", from: plate.bore, min: 16.9}
  shake: {type: travel, of: plate.bore, from: base.bore, along: [1, 0, 0]}
