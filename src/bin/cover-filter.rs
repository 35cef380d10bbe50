//! The command line.

fn main() -> std::process::ExitCode {
    cover_filter::cli::main()
}
