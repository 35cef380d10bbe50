# A cart in the clinic, whose reader reports the tag of each border that it crosses.
observer:
  ros__parameters:
    sensors: [tags]
    prefix: false  # The description has a lone `sensor_model`, so an observation is `t1`, not `tags:t1`.
    tags: {topic: rfid, type: std_msgs/msg/String, field: data, kind: crossing, quiet_after: 1.5}
cover_filter:
  ros__parameters:
    publish_speed_limit: true
