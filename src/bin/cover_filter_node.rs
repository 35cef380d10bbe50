//! The ROS 2 node that runs the minimal filter.

fn main() -> std::process::ExitCode {
    cover_filter::ros::filter_node_main()
}
