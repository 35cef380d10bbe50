# Says that a sensor is still being watched. Its observer sends one at least 5 times a second.

std_msgs/Header header
string sensor    # Its name in the description's `sensors`. Empty for a lone `sensor_model`.
uint64 run       # Differs each time that the sender starts.
uint64 sequence  # Of the sensor's latest observation, or a later number that it has skipped; 0 if there was none.
bool healthy     # False while the sender has no fresh, usable, settled samples.
