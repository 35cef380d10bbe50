# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: ''
  belief: []
  tracking: false
  sequence: 0
...
