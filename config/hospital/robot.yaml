# The robot of the tutorial: wheel odometry, and apriltag_ros on a forward camera.
observer:
  ros__parameters:
    sensors: [wheels, tags]
    wheels: {topic: odom, type: nav_msgs/msg/Odometry, field: pose.pose.position, kind: odometer}
    tags: {topic: tf, type: tf2_msgs/msg/TFMessage, field: transforms.child_frame_id, range: transforms.transform, kind: landmark}
cover_filter:
  ros__parameters:
    publish_speed_limit: true
    sensor_timeout: 0.5  # At 1 m/s, a dead observer then takes half of the margin of 1 m, and leaves half for braking.
speed_gate:
  ros__parameters:
    max_speed: 0.95  # Full speed is 1 m/s, and the wheels may be 5% faster than they are told.
    mode_timeout: 0.5
