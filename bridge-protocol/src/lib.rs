//! The chat dialects of Matrix bridge bots, and one login reducer for all of them.
