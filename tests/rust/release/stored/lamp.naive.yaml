format: 1
filter:
  initial: "null+1.10"
  states:
    "null+1.10": {outputs: ["100"], next: {"~": "null+1.10_1", "null": "null+1.10+true", "007": "null+1.10+true_3", "no": "null+1.10_4"}}
    "null+1.10_1": {outputs: ["100"], next: {"null": "null+1.10+true", "007": "null+1.10+true_3", "no": "null+1.10_4"}}
    "null+1.10+true": {outputs: ["100"], next: {"~": "null+1.10+true_5", "007": "null+1.10+true+Küche", "no": "null+1.10+true+Küche_7"}}
    "null+1.10+true_3": {outputs: ["100"], next: {"~": "null", "null": "null+1.10+true", "no": true+Küche}}
    "null+1.10_4": {outputs: ["100"], next: {"~": "null", "null": "1.10", "007": "true"}}
    "null+1.10+true_5": {outputs: ["100"], next: {"null": "null+1.10+true", "007": "null+1.10+true_3", "no": "null+1.10+Küche"}}
    "null+1.10+true+Küche": {outputs: ["0"], next: {"~": "null+1.10+true+Küche_13", "null": "null+1.10+true+Küche_14", "no": "1.10+true+Küche"}}
    "null+1.10+true+Küche_7": {outputs: ["0"], next: {"~": "null", "null": "1.10", "007": "1.10+true+Küche_16"}}
    "null": {outputs: ["100"], next: {"null": "null+1.10+true"}}
    true+Küche: {outputs: ["25"], next: {"~": true+Küche_17, "null": "1.10+true+Küche_18", "007": "1.10+true+Küche_16"}}
    "1.10": {outputs: ["100", "25"], next: {"~": "null+1.10_1", "007": "1.10+true+Küche_16"}}
    "true": {outputs: ["100", "25"], next: {"null": "null+1.10+true", "no": true+Küche}}
    "null+1.10+Küche": {outputs: ["0"], next: {"~": "null", "null": "1.10", "007": "1.10+true+Küche_16"}}
    "null+1.10+true+Küche_13": {outputs: ["0"], next: {"null": "null+1.10+true", "007": "true", "no": Küche}}
    "null+1.10+true+Küche_14": {outputs: ["0"], next: {"~": "null+1.10+true_5", "007": "null+1.10+true+Küche", "no": "null+1.10+true+Küche_7"}}
    "1.10+true+Küche": {outputs: ["25"], next: {"~": null+true+Küche, "null": "1.10+true+Küche_18", "007": "1.10+true+Küche_16"}}
    "1.10+true+Küche_16": {outputs: ["25"], next: {"~": "null+1.10+true+Küche_13", "null": "null+1.10+true+Küche_14", "no": "1.10+true+Küche"}}
    true+Küche_17: {outputs: ["25"], next: {"null": "1.10", "007": "true", "no": Küche}}
    "1.10+true+Küche_18": {outputs: ["25"], next: {"~": "null+1.10_1", "007": "1.10+true+Küche_16", "no": Küche}}
    Küche: {outputs: ["25"], next: {"007": "1.10+true+Küche_16"}}
    null+true+Küche: {outputs: ["0"], next: {"null": "null+1.10+true", "007": "true", "no": Küche}}
