# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-284ec1562e2e6ff3
  belief:
  - front_yard
  - living_room
  - kitchen
  - back_yard
  - bedroom
  - pantry
  tracking: false
  sequence: 1
...
