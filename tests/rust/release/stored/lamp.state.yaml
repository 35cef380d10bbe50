# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-0a5dc1df1b9a5602
  belief:
  - 'null'
  - '1.10'
  - 'true'
  situations:
  - region: 'null'
    owed: []
    last:
      '': 'null'
    until_fault: 2
  - region: '1.10'
    owed: []
    last:
      '': 'null'
    until_fault: 0
  - region: 'true'
    owed: []
    last:
      '': 'null'
    until_fault: 2
  tracking: true
  sequence: 2
  runs:
    '': 9223372036854775808
  overrides:
    region_modes.1.10: '25'
...
