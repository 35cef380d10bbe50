# The mode that the robot should use now.

std_msgs/Header header
string mode          # Empty: no mode is certain to be safe, and there is no fallback.
bool tracking        # True: the mode is allowed where the robot is. False: the robot is lost.
uint64 observations  # How many observations the node has taken so far.
