# A level sensor, no `format`, no `start`, and names that later formats or YAML give a meaning to.
environment:
  modes: ["100", "no", Küche]
  fallback: "1e3"
  regions:
    "007": {modes: ["100", Küche], position: [0, 0]}
    "null": {modes: "no"}
    sensors: {}
    "a:b": {modes: [Küche], outline: [[0, 0], [1, 0], [1, 1]]}
  connections: [["007", "null"], ["null", sensors]]
  one_way: [[sensors, "a:b"], ["a:b", "007"]]
sensor_model:
  kind: level
  readings: {"007": "tags:t7", "null": [dark, dim], sensors: dim, "a:b": hush}
  silent: [hush]
