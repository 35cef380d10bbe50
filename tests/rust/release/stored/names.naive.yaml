format: 1
filter:
  initial: "007+null+sensors+a:b"
  states:
    "007+null+sensors+a:b": {outputs: ["1e3"], next: {"tags:t7": "007", dark: "null", dim: "null+sensors+a:b"}}
    "007": {outputs: ["100", Küche], next: {dark: "null", dim: "null"}}
    "null": {outputs: ["no"], next: {"tags:t7": "007", dim: "sensors+a:b"}}
    "null+sensors+a:b": {outputs: ["1e3"], next: {"tags:t7": "007", dark: "null", dim: "null+sensors+a:b"}}
    "sensors+a:b": {outputs: [Küche], next: {"tags:t7": "007", dark: "null", dim: "null"}}
