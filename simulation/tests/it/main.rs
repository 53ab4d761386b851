//! Seeded runs of the whole system, and arbitrary input to its parsers.

mod bad_input;
mod seeds;
