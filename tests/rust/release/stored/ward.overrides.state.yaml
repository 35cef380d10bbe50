# Where the robot was, kept by cover_filter_node.
format: 1
state:
  fingerprint: fnv-0b6d3266c87f1bed
  belief:
  - hall
  situations:
  - region: hall
    owed: []
    last:
      floor: null
    until_fault: 0
  - region: hall
    owed: []
    last:
      floor: floor:grey
    until_fault: 0
  - region: hall
    owed: []
    last:
      floor: floor:white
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
    last:
      floor: null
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
    last:
      floor: floor:grey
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
    last:
      floor: floor:white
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
    last:
      floor: null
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
    last:
      floor: floor:grey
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
  overrides:
    choose: smallest
    faults.apart: 4
    faults.missed: false
    faults.spurious:
    - tags
    region_modes.dock: fast
    region_modes.hall:
    - slow
...
