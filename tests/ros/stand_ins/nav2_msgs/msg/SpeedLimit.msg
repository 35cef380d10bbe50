# The fields of nav2_msgs/msg/SpeedLimit, in their order.
std_msgs/Header header
bool percentage
float64 speed_limit
