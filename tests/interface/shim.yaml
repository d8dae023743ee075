polytol: 1
name: Shim in a slot
parameters: {t: 0.05}
variables: {slot: 2.5 ±0.1, shim: "2,25 ±t"}
gaps: [lift]
constraints: {floor: lift >= 0, roof: lift + shim <= slot}
requirements:
  rattle: {value: lift, max: 0.45}
