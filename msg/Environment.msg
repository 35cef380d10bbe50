# The regions of the robot's world, and which modes are allowed in each.

string[] modes   # Every mode. Where there is a choice, the earliest wins.
string fallback  # The mode when no other is certain to be safe. Empty: none.
string[] start   # Where the robot may be at first. Empty: anywhere.
Region[] regions
Connection[] connections
