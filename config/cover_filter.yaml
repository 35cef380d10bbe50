# Parameters of cover_filter_node, at their defaults. docs/node.md explains them.
# ROS reads a bare Y, no, on or 7 as a boolean or a number: put such names in quotes.
#
# Those that bear on safety are commented out, so that `ros2 param load` with this file
# does not undo what a launch has set.
/**:
  ros__parameters:
    # The description, as a file or as text. With neither, the node waits for one on its topics.
    # Both also take a filter file.
    # description_file: ""
    # description: ""

    # In place of parts of the description. None is set by default.
    # region_modes: {kitchen: [fly]}
    # choose: earliest
    # faults: {missed: true, misread: false, spurious: [tags], apart: 2}

    # Follow the belief beside the minimal filter, to notice impossible observations and recover.
    # monitor: true

    # Watching the sensors, and being watched.
    # require_heartbeat: false
    # sensor_timeout: 1.0    # Seconds; 0 turns watching off.
    # heartbeat_period: 0.2  # Seconds between two messages on current_mode.

    # Starting and restarting.
    # assume_start: true
    # state_file: ""
    # assume_stationary: false
    # autostart: true

    # For Nav2. A mode that is a number is its own limit, in per cent.
    # publish_speed_limit: false
    # speed_limits: {slow: 25.0}

    # A reliable subscription never hears a best-effort publisher.
    # observation_reliability: reliable  # Or best_effort.

    # The search. The node answers from the start, and swaps in each smaller filter.
    time_limit: 10.0  # Seconds; 0 for no limit.
    method: auto      # Or zipper.
    # threads: 2      # The default is 1 on a single core.

    frame_id: map  # Of the markers.

    # Limits on a description.
    max_states: 1000000
    max_regions: 250000
    max_file_size: 32  # MB
    max_depth: 64
    max_alias_nodes: 2000000
    max_memory: 512  # MB, for the search.
