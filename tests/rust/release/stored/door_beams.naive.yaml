format: 1
filter:
  initial: dock
  states:
    dock: {outputs: [slow], next: {beam1: aisle+shelves}}
    aisle+shelves: {outputs: [fast, slow], next: {beam1: dock, beam2: ramp+packing, beam3: ramp}}
    ramp+packing: {outputs: [stop], next: {beam2: aisle+shelves, beam3: packing}}
    ramp: {outputs: [fast], next: {beam3: packing}}
    packing: {outputs: [slow], next: {beam2: aisle+shelves}}
