//! The ROS 2 node that turns light into observations.

fn main() -> std::process::ExitCode {
    cover_filter::ros::light_observer_main()
}
