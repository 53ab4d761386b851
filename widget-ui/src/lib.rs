//! The screens that every bridge widget shares.
