# Which observation each move gives.

string kind           # "level", "change" or "crossing".
Reading[] readings    # For "level" and "change": one for each region.
Crossing[] crossings  # For "crossing". A move with no entry goes unnoticed.
string[] silent       # Observations that the sensor never reports.
