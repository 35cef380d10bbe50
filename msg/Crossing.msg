# What the sensor reports when the robot passes between two regions.

string source
string target
bool one_way    # True: holds for the move from source to target only.
string[] emits  # One of these is reported.
