# A larger house for the simulator: 12 rooms, four light levels, and a one-way door.
format: 1
environment:
  modes: [drive, fly]
  start: [porch]
  regions:
    porch: {modes: [fly], outline: [[0, 0], [4, 0], [4, 4], [0, 4]]}
    hall: {outline: [[4, 0], [8, 0], [8, 4], [4, 4]]}
    study: {modes: [drive], outline: [[8, 0], [12, 0], [12, 4], [8, 4]]}
    garage: {modes: [fly], outline: [[12, 0], [16, 0], [16, 4], [12, 4]]}
    nursery: {modes: [drive], outline: [[0, 4], [4, 4], [4, 8], [0, 8]]}
    lounge: {outline: [[4, 4], [8, 4], [8, 8], [4, 8]]}
    kitchen: {outline: [[8, 4], [12, 4], [12, 8], [8, 8]]}
    pantry: {modes: [fly], outline: [[12, 4], [16, 4], [16, 8], [12, 8]]}
    bedroom: {modes: [drive], outline: [[0, 8], [4, 8], [4, 12], [0, 12]]}
    stairs: {modes: [fly], outline: [[4, 8], [8, 8], [8, 12], [4, 12]]}
    dining_room: {modes: [drive], outline: [[8, 8], [12, 8], [12, 12], [8, 12]]}
    terrace: {modes: [fly], outline: [[12, 8], [16, 8], [16, 10], [14, 12], [12, 12]]}
  connections:
    - [porch, hall]
    - [hall, study]
    - [hall, lounge]
    - [study, garage]
    - [lounge, nursery]
    - [lounge, stairs]
    - [lounge, kitchen]
    - [stairs, bedroom]
    - [kitchen, pantry]
    - [kitchen, dining_room]
    - [dining_room, terrace]
  one_way:
    - [pantry, garage]
sensor_model:
  kind: level
  readings:
    porch: daylight
    hall: dim
    study: lit
    garage: daylight
    nursery: dark
    lounge: lit
    kitchen: lit
    pantry: daylight
    bedroom: lit
    stairs: daylight
    dining_room: dim
    terrace: dark
