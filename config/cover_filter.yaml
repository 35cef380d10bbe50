# Parameters of cover_filter_node, at their defaults. All can also be changed while it runs.
# ROS reads a bare Y, no, on or 7 as a boolean or a number: put such names in quotes.
/**:
  ros__parameters:
    # The description, as a file or as text. With neither, the node waits for the topics
    # environment and sensor_model. Both also take a filter file.
    description_file: ""
    description: ""

    # Replaces the modes of single regions:
    # region_modes:
    #   kitchen: [fly]

    # The search. The node answers from the start, and swaps in each smaller filter.
    time_limit: 10.0  # Seconds; 0 for no limit.
    method: auto      # Or zipper.
    # threads: 2      # The default is 1 on a single core.

    # Follow the belief beside the minimal filter, to notice impossible observations and recover.
    monitor: true

    # Keep the belief here across restarts. The node tracks again once the next observation's
    # sequence shows that it missed nothing, or at once if the robot stands still meanwhile.
    state_file: ""
    assume_stationary: false

    # A reliable subscription never hears a best-effort publisher.
    observation_reliability: reliable  # Or best_effort.

    frame_id: map  # Of the markers.

    # Limits on a description. One that is past a limit is refused, and the running filter goes on.
    max_states: 1000000
    max_regions: 250000
    max_file_size: 32  # MB
    max_depth: 64
    max_alias_nodes: 2000000
    max_memory: 512  # MB, for the search.
