# A place that the robot can be in.

string name
string[] modes      # The modes that are allowed here. Empty: all of them.
float64[] position  # Optional, for markers: x and y in metres.
float64[] outline   # Optional, for markers: x and y of each corner in turn, in metres.
