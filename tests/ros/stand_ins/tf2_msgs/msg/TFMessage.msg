# The field of tf2_msgs/msg/TFMessage.
geometry_msgs/TransformStamped[] transforms
