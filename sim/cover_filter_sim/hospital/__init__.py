"""The tutorial's hospital: a robot with wheels and a camera, held to the zones' limits by the gate alone."""
