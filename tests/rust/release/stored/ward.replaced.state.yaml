# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-c550bc08466239f4
  belief:
  - hall
  situations:
  - region: hall
    owed: []
    last:
      floor: floor:white
    until_fault: 0
  tracking: true
  sequence: 0
  sequences:
    floor: 3
    tags: 1
  runs:
    floor: 7
    tags: 18446744073709551614
  replacement: fnv-c550bc08466239f4-a8ec22452b42cc75
...
