format: 2
environment:
  modes: ["100", "25"]
  choose: smallest
  start: ["null"]
  regions: {"null": {modes: ["100"]}, "1.10": {}, "true": {}, Küche: {modes: ["25"]}}
  connections: [["null", "1.10"], ["1.10", "true"], ["true", Küche]]
  fallback: "0"
sensor_model: {kind: sampled, readings: {"null": "~", "1.10": "null", "true": "007", Küche: "no"}}
faults: {missed: true, misread: true, spurious: true}
