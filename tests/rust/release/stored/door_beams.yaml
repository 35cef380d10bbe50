# A cart in a small warehouse, with beams in some doorways. A move with no beam goes unnoticed.
format: 1
environment:
  modes: [fast, slow]
  fallback: stop  # For when the cart may be in regions that share no mode.
  start: [dock]
  regions:
    dock: {modes: [slow], position: [0, 0]}
    aisle: {position: [5, 0]}
    shelves: {position: [10, 0]}
    ramp: {modes: [fast], position: [10, 4]}
    packing: {modes: [slow], position: [5, 4]}
  connections:
    - [dock, aisle]
    - [aisle, shelves]
    - [aisle, packing]
  one_way:
    - [shelves, ramp]
    - [ramp, packing]
sensor_model:
  kind: crossing
  crossings:
    - {between: [dock, aisle], emits: beam1}
    - {between: [aisle, packing], emits: beam2}
    - {from: shelves, to: ramp, emits: [beam3, beam2]}  # This one is sometimes misread.
    - {from: ramp, to: packing, emits: beam3}
