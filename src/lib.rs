//! Owns the tests, examples and benchmarks.
