# The running filter, and what the node believes.

uint32 naive_states  # States before minimisation. 0: there is no description, or no table yet.
uint32 states        # States of the running filter.
uint32 lower_bound   # Proved: no correct filter has fewer states.
bool optimal         # states == lower_bound.
string[] belief      # The regions that the robot may be in. Empty when the monitor is off.
string error         # Why the last description was refused, else empty.
bool searching       # A smaller filter or a higher bound may still come.
bool tracking        # As in Mode.
string reason        # Why the node is waiting or lost, or answers without a table. Else empty.
