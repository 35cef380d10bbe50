format: 1
filter:
  initial: q0
  states:
    q0: {outputs: [fast], next: {"floor:red": q0, "floor:grey": q0, "floor:white": q0, "floor:blue": q1, "tags:t1": q0, "tags:t7": q1}}
    q1: {outputs: [slow], next: {"floor:grey": q4, "floor:white": q4, "floor:blue": q2, "tags:t7": q2}}
    q2: {outputs: [slow], next: {"floor:grey": q3, "floor:white": q3, "tags:t7": q0}}
    q3: {outputs: [fast], next: {"floor:red": q0, "floor:grey": q3, "floor:white": q3, "floor:blue": q1, "tags:t1": q0, "tags:t7": q5}}
    q4: {outputs: [fast], next: {"floor:grey": q6, "floor:white": q6, "tags:t7": q0}}
    q5: {outputs: [slow], next: {"floor:red": q0, "floor:grey": q0, "floor:white": q0, "floor:blue": q7, "tags:t1": q0, "tags:t7": q1}}
    q6: {outputs: [fast], next: {"floor:grey": q3, "floor:white": q3, "tags:t7": q0}}
    q7: {outputs: [slow], next: {"floor:grey": q3, "floor:white": q3, "tags:t7": q2}}
