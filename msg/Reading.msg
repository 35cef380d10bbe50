# What the sensor may read in one region.

string region
string[] values  # Any of these. Names for a "level" sensor, numbers for a "change" sensor.
