/// `assert!` for const code, which compiles quicker as a call.
#[track_caller]
pub const fn require(condition: bool, message: &str) {
    core::assert!(condition, "{}", message);
}
