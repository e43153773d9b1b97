//! How lpy finds a version, a library and packages. Each test makes up a machine in a temporary
//! folder, and hides the real one's Pythons.

#[cfg(feature = "builtin-library")]
mod builtin;
mod children;
mod library;
mod machine;
mod packages;
mod pip;
#[path = "../support/pythons.rs"]
mod pythons;
mod version;
