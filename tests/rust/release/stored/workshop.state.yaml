# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-e6a8753cd9e0be43
  belief:
  - corridor_east
  tracking: true
  sequence: 2
...
