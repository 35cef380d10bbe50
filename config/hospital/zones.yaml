# The zones of speed_mask.yaml, by their corners in metres. A limit is in per cent, or such as 0.5m/s.
zones:
  - {name: seats, limit: 50, corners: [[0, 15], [4, 15], [4, 20], [0, 20]]}
  - {name: ward, limit: 50, corners: [[33.2, 10.1], [40, 10.1], [40, 20], [33.2, 20]]}
  - {name: intensive_care, limit: 25, corners: [[33.2, 0], [40, 0], [40, 9.9], [33.2, 9.9]]}
