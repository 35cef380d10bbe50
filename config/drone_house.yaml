# A drone that drives or flies, and senses only whether the light rises, falls or stays the same.
# After the example in Zhang and Shell, arXiv 2002.07153. Its minimal filter has 3 states.
format: 1
environment:
  modes: [drive, fly]  # Where both are safe, the minimal filter may give either.
  start: [front_yard]
  # A region without `modes` allows all. Outlines are in metres, for pictures and simulation.
  regions:
    front_yard: {modes: [fly], outline: [[0, 4], [4, 4], [4, 8], [0, 8]]}
    living_room: {outline: [[4, 4], [8, 4], [8, 8], [4, 8]]}
    kitchen: {outline: [[8, 4], [12, 4], [12, 8], [8, 8]]}
    back_yard: {modes: [fly], outline: [[12, 4], [16, 4], [16, 8], [12, 8]]}
    bedroom: {modes: [drive], outline: [[4, 0], [8, 0], [8, 4], [4, 4]]}
    pantry: {modes: [fly], outline: [[8, 0], [12, 0], [12, 4], [8, 4]]}
  connections:
    - [front_yard, living_room]
    - [living_room, kitchen]
    - [kitchen, back_yard]
    - [living_room, bedroom]
    - [kitchen, pantry]
sensor_model:
  kind: change  # Each move gives +, - or =.
  readings: {front_yard: 2, back_yard: 2, living_room: 1, kitchen: 1, bedroom: 0, pantry: 0}
