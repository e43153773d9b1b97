//! The `lpy` command.

fn main() {
    std::process::exit(lpy::command_line());
}
