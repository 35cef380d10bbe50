# A round of the corridors that enters each zone, in metres. Drive straight from each point to the next, and from the
# last to the first. A robot of radius 0.25 m stays clear of the walls.
waypoints:
  - [7, 5.5]      # The hall.
  - [31.5, 5.5]   # Along the south corridor.
  - [34.5, 5.5]   # Into intensive care, and out again.
  - [31.5, 5.5]
  - [31.5, 14.5]  # Up the east corridor.
  - [34.5, 14.5]  # Into the ward.
  - [7, 14.5]     # Along the north corridor.
  - [3.2, 16]     # To the seats.
  - [7, 11]
