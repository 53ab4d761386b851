//! Simulated bridge bots for the demo and the tests.
