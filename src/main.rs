//! The `lpy` command.

mod allocator;
mod before_main;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() {
    std::process::exit(lpy::command_line());
}
