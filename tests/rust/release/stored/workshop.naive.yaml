format: 1
filter:
  initial: dock
  states:
    dock: {outputs: [fast, slow], next: {E: corridor_west}}
    corridor_west: {outputs: [fast, slow], next: {E: corridor_east, W: dock, "N": stores, S: yard}}
    corridor_east: {outputs: [fast, slow], next: {E: paint_shop, W: corridor_west, "N": assembly}}
    stores: {outputs: [fast, slow], next: {E: assembly, S: corridor_west}}
    yard: {outputs: [fast, slow], next: {E: ramp, "N": corridor_west}}
    paint_shop: {outputs: [fast, slow], next: {W: corridor_east}}
    assembly: {outputs: [fast, slow], next: {W: stores, S: corridor_east}}
    ramp: {outputs: [fast, slow], next: {"N": corridor_east}}
