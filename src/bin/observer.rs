//! The ROS 2 node that turns any sensor's messages into observations.

fn main() -> std::process::ExitCode {
    cover_filter::ros::observer_main()
}
