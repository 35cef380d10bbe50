format: 1
filter:
  initial: set0
  states:
    set0: {outputs: ["25"], next: {t1: floor_1+approach60_1+approach25_1+zone60_1, t2: floor_1+approach60_1+approach25_1+zone25_1, t3: floor_1+approach60_1+zone60_1, t4: floor_1+approach25_1+zone25_1}}
    floor_1+approach60_1+approach25_1+zone60_1: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1+zone60_1, t2: floor_1+approach25_1+zone25_1_5, t3: approach60_1+zone60_1, t4: zone25_1}}
    floor_1+approach60_1+approach25_1+zone25_1: {outputs: ["25"], next: {t1: floor_1+approach60_1+zone60_1_8, t2: floor_1+approach60_1+approach25_1+zone25_1, t3: zone60_1, t4: approach25_1+zone25_1}}
    floor_1+approach60_1+zone60_1: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1, t2: approach25_1, t3: floor_1+approach60_1+zone60_1}}
    floor_1+approach25_1+zone25_1: {outputs: ["25"], next: {t1: approach60_1, t2: floor_1+approach60_1+approach25_1_14, t4: floor_1+approach25_1+zone25_1}}
    floor_1+approach25_1+zone25_1_5: {outputs: ["25"], next: {t1: floor_1+approach60_1+zone60_1_15, t2: floor_1+approach60_1+approach25_1+zone25_1, t4: approach25_1+zone25_1}}
    approach60_1+zone60_1: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1_16, t3: floor_1+approach60_1+zone60_1}}
    zone25_1: {outputs: ["25"], next: {t4: floor_1+approach25_1+zone25_1_17}}
    floor_1+approach60_1+zone60_1_8: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1+zone60_1, t2: floor_1+approach25_1+zone25_1_17, t3: approach60_1+zone60_1}}
    zone60_1: {outputs: ["60"], next: {t3: floor_1+approach60_1+zone60_1_15}}
    approach25_1+zone25_1: {outputs: ["25"], next: {t2: floor_1+approach60_1+approach25_1_16, t4: floor_1+approach25_1+zone25_1}}
    floor_1+approach60_1+approach25_1: {outputs: ["100"], next: {t1: floor_1+approach60_1+approach25_1+zone60_1, t2: floor_1+approach25_1+zone25_1_5, t3: approach60_1+zone60_1_18, t4: zone25_1}}
    approach25_1: {outputs: ["100"], next: {t2: floor_1+approach60_1+approach25_1_16, t4: approach25_1+zone25_1_19}}
    approach60_1: {outputs: ["100"], next: {t1: floor_1+approach60_1+approach25_1_16, t3: approach60_1+zone60_1_18}}
    floor_1+approach60_1+approach25_1_14: {outputs: ["100"], next: {t1: floor_1+approach60_1+zone60_1_8, t2: floor_1+approach60_1+approach25_1+zone25_1, t3: zone60_1, t4: approach25_1+zone25_1_19}}
    floor_1+approach60_1+zone60_1_15: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1, t2: approach25_1, t3: approach60_1+zone60_1}}
    floor_1+approach60_1+approach25_1_16: {outputs: ["100"], next: {t1: floor_1+approach60_1+zone60_1_8, t2: floor_1+approach25_1+zone25_1_5, t3: zone60_1, t4: zone25_1}}
    floor_1+approach25_1+zone25_1_17: {outputs: ["25"], next: {t1: approach60_1, t2: floor_1+approach60_1+approach25_1_14, t4: approach25_1+zone25_1}}
    approach60_1+zone60_1_18: {outputs: ["60"], next: {t1: floor_1, t3: floor_1+approach60_1+zone60_1_21}}
    approach25_1+zone25_1_19: {outputs: ["25"], next: {t2: floor_1, t4: floor_1+approach25_1+zone25_1_22}}
    floor_1: {outputs: ["100"], next: {t1: floor_1+approach60_1+zone60_1_15, t2: floor_1+approach25_1+zone25_1_17}}
    floor_1+approach60_1+zone60_1_21: {outputs: ["60"], next: {t1: floor_1+approach60_1+approach25_1, t2: approach25_1, t3: floor_1+approach60_1+zone60_1}}
    floor_1+approach25_1+zone25_1_22: {outputs: ["25"], next: {t1: approach60_1, t2: floor_1+approach60_1+approach25_1_14, t4: floor_1+approach25_1+zone25_1}}
