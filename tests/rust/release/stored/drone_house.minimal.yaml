format: 1
filter:
  initial: q0
  states:
    q0: {outputs: [fly], next: {"+": q1, "-": q1, "=": q1}}
    q1: {outputs: [fly], next: {"+": q0, "-": q2, "=": q2}}
    q2: {outputs: [drive], next: {"+": q1, "-": q1, "=": q1}}
