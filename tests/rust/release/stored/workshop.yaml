# Imported from a Nav2 route graph: 8 places, 16 directed connections.
format: 1
environment:
  # Where a state has a choice, the earliest mode wins.
  modes: [fast, slow]
  # The mode to use when no other is certain to be safe:
  # fallback: stop
  # Where the robot starts. Without this line it may start anywhere.
  start: [dock]
  # Every mode is allowed everywhere. To restrict a place, add to its braces, say, `modes: [fast],`.
  # Positions are in metres.
  regions:
    dock: {position: [0, 0]}
    corridor_west: {position: [4, 0]}
    corridor_east: {position: [8, 0]}
    paint_shop: {position: [12, 0]}
    stores: {position: [4, 4]}
    assembly: {position: [8, 4]}
    yard: {position: [4, -4]}
    ramp: {position: [8, -4]}
  # Passable both ways.
  connections:
    - [dock, corridor_west]
    - [corridor_west, corridor_east]
    - [corridor_west, stores]
    - [corridor_west, yard]
    - [corridor_east, paint_shop]
    - [corridor_east, assembly]
    - [stores, assembly]
  # From, to.
  one_way:
    - [yard, ramp]
    - [ramp, corridor_east]
sensor_model:
  kind: crossing
  # A move gives its heading, with x to the east and y to the north; a lift gives up or down.
  crossings:
    - {from: dock, to: corridor_west, emits: E}
    - {from: corridor_west, to: dock, emits: W}
    - {from: corridor_west, to: corridor_east, emits: E}
    - {from: corridor_west, to: stores, emits: "N"}
    - {from: corridor_west, to: yard, emits: S}
    - {from: corridor_east, to: corridor_west, emits: W}
    - {from: corridor_east, to: paint_shop, emits: E}
    - {from: corridor_east, to: assembly, emits: "N"}
    - {from: paint_shop, to: corridor_east, emits: W}
    - {from: stores, to: corridor_west, emits: S}
    - {from: stores, to: assembly, emits: E}
    - {from: assembly, to: corridor_east, emits: S}
    - {from: assembly, to: stores, emits: W}
    - {from: yard, to: corridor_west, emits: "N"}
    - {from: yard, to: ramp, emits: E}
    - {from: ramp, to: corridor_east, emits: "N"}
