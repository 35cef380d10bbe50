# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-6322ed5c6779e397
  belief:
  - aisle
  - shelves
  tracking: true
  sequence: 1
...
