format: 2
environment:
  modes: [fast, slow]
  fallback: stop
  choose: earliest
  start: [dock]
  regions: {dock: {}, hall: {}, ward: {modes: [slow]}}
  connections: [[dock, hall], [hall, ward]]
sensors:
  floor: {kind: sampled, readings: {dock: red, hall: [grey, white], ward: blue}}
  tags: {kind: crossing, crossings: [{between: [dock, hall], emits: t1}, {between: [hall, ward], emits: t7}]}
faults:
  missed: [tags]
  misread: false
  apart: 3
