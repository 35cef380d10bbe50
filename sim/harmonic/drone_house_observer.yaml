# For the floors of the world that cover-filter exports from the same description.
/**:
  ros__parameters:
    kind: change
    thresholds: [41.44, 98.81, 156.19, 213.56]
    levels: [dark_stripe, "0", "1", "2", light_stripe]
    markers: [dark_stripe, light_stripe]
    hysteresis: 11.475
