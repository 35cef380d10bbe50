//! The ROS 2 node that holds every command to the base within the limit of the present mode.

fn main() -> std::process::ExitCode {
    cover_filter::ros::speed_gate_main()
}
