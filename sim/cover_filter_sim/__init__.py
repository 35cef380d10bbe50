"""The ROS side of the simulation: a patrol, a referee, and what starts them."""
