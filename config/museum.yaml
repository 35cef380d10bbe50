# A drone that flies where it may and drives among people, with two cheap sensors that are sometimes wrong:
# a camera that sees how bright the floor is, and a range finder that sees how high the roof is.
format: 2
environment:
  modes: [fly, drive]
  choose: earliest
  fallback: drive
  start: [yard]
  regions:
    yard: {outline: [[0, 0], [4, 0], [4, 4], [0, 4]]}
    lobby: {outline: [[4, 0], [8, 0], [8, 4], [4, 4]]}
    office: {modes: [drive], outline: [[8, 0], [12, 0], [12, 4], [8, 4]]}
    court: {outline: [[0, 4], [4, 4], [4, 8], [0, 8]]}
    atrium: {outline: [[4, 4], [8, 4], [8, 8], [4, 8]]}
    hall: {outline: [[8, 4], [12, 4], [12, 8], [8, 8]]}
    terrace: {outline: [[0, 8], [4, 8], [4, 12], [0, 12]]}
    gallery: {outline: [[4, 8], [8, 8], [8, 12], [4, 12]]}
    library: {modes: [drive], outline: [[8, 8], [12, 8], [12, 12], [8, 12]]}
  connections:
    - [yard, lobby]
    - [yard, court]
    - [lobby, atrium]
    - [court, atrium]
    - [court, terrace]
    - [atrium, hall]
    - [terrace, gallery]
    - [hall, office]
    - [gallery, library]
sensors:
  floor:
    kind: sampled
    readings:
      {yard: grass, terrace: wood, gallery: wood, library: wood, court: stone, lobby: stone, atrium: stone,
       hall: tile, office: tile}
  roof:
    kind: sampled
    readings:
      {lobby: low, office: low, library: low, atrium: high, hall: high, gallery: high,
       yard: sky, court: sky, terrace: sky}
faults: {missed: true, misread: true, spurious: true, apart: 3}
