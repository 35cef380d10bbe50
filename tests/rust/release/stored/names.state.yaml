# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-a47e18d08567d3a4
  belief:
  - 'null'
  - sensors
  - a:b
  tracking: true
  sequence: 1
...
