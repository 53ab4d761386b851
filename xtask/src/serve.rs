//! `cargo xtask serve`: the demo, with sign-in following once the Matrix module is built.

use std::env;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::dist::{self, Mode, Part};
use crate::install;
use crate::project::Project;

pub(crate) fn run(project: &Project, mode: Mode) -> Result<()> {
    install::build_tools(project, &[])?;
    dist::build(project, &Part::all_named(&["host", "discord", "telegram", "bridge"])?, mode)?;

    let mut server = project
        .command("node e2e/serve.js")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot start node")?;
    // The server stops when its input closes, which `wait` would otherwise do at once.
    let _input = server.stdin.take();
    let output = server.stdout.take().context("the server has no output")?;
    let url = BufReader::new(output).lines().next();
    let url = url.context("the server did not start")??;
    eprintln!(
        "\n    The demo is at {url}\n    Signing in to a homeserver needs one more module.\n"
    );
    open_browser(project, &url);

    match dist::build(project, &[Part::named("matrix")?], mode) {
        Ok(()) => eprintln!("\n    Everything is ready at {url}. Ctrl-C stops it."),
        Err(error) => eprintln!("\n    The demo runs at {url}, but sign-in will not: {error:#}"),
    }
    let status = server.wait()?;
    ensure!(status.success(), "the server stopped ({status})");
    Ok(())
}

/// A convenience: the address is printed either way.
fn open_browser(project: &Project, url: &str) {
    let has_screen = ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| env::var_os(name).is_some());
    let opener = match env::consts::OS {
        "macos" => "open",
        _ if has_screen => "xdg-open",
        _ => return,
    };
    let mut open = project.program(opener);
    open.arg(url).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok();
}
