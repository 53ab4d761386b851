//! The host's entry point in the browser.

fn main() {
    #[cfg(target_arch = "wasm32")]
    host_app::start();
}
