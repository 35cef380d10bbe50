# The regions of the robot's world, and which modes are allowed in each.

string[] modes   # Every mode, the most wanted first. The parameter `choose` says whether that order is kept.
string fallback  # The mode when no other is certain to be safe. Empty: none.
string[] start   # Where the robot may be at first. Empty: anywhere.
Region[] regions
Connection[] connections
