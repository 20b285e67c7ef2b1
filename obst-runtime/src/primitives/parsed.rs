/// What `FromStr` gives. Many crates have a `Result` of their own.
pub type Parsed<T, E> = Result<T, E>;
