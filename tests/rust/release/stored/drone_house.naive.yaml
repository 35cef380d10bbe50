format: 1
filter:
  initial: front_yard
  states:
    front_yard: {outputs: [fly], next: {"-": living_room}}
    living_room: {outputs: [drive, fly], next: {"+": front_yard, "-": bedroom, "=": kitchen}}
    bedroom: {outputs: [drive], next: {"+": living_room}}
    kitchen: {outputs: [drive, fly], next: {"+": back_yard, "-": pantry, "=": living_room}}
    back_yard: {outputs: [fly], next: {"-": kitchen}}
    pantry: {outputs: [fly], next: {"+": kitchen}}
