# One report from the sensor.

std_msgs/Header header
string symbol
uint64 sequence  # Counts from 1 for each sensor, so that a missed report can be detected. 0: not numbered.
