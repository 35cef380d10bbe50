# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-ecb1cf2eb151ea27
  belief:
  - q2
  tracking: true
  sequence: 2
...
