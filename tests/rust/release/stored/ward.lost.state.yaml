# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-c550bc08466239f4
  belief:
  - dock
  - hall
  - ward
  situations:
  - region: dock
    owed: []
    last: {}
    until_fault: 0
  - region: dock
    owed:
    - any_of:
      - floor:red
      optional: true
    - any_of:
      - tags:t1
      optional: true
    last: {}
    until_fault: 0
  - region: hall
    owed: []
    last: {}
    until_fault: 0
  - region: hall
    owed:
    - any_of:
      - floor:grey
      - floor:white
      optional: true
    - any_of:
      - tags:t1
      optional: true
    last: {}
    until_fault: 0
  - region: hall
    owed:
    - any_of:
      - floor:grey
      - floor:white
      optional: true
    - any_of:
      - tags:t7
      optional: true
    last: {}
    until_fault: 0
  - region: ward
    owed: []
    last: {}
    until_fault: 0
  - region: ward
    owed:
    - any_of:
      - floor:blue
      optional: true
    - any_of:
      - tags:t7
      optional: true
    last: {}
    until_fault: 0
  tracking: false
  sequence: 0
  sequences:
    floor: 3
    tags: 3
  runs:
    floor: 7
    tags: 18446744073709551614
...
