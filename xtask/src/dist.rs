//! `cargo xtask dist`: an archive to unpack under a prefix such as `/usr/local`.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap_complete::Shell;

const COMPLETIONS: [(Shell, &str); 3] = [
    (Shell::Bash, "share/bash-completion/completions"),
    (Shell::Zsh, "share/zsh/site-functions"),
    (Shell::Fish, "share/fish/vendor_completions.d"),
];

pub(crate) fn run() -> Result<()> {
    let dist = crate::workspace().join("target/dist");
    let name = format!("spmtop-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let binary = format!("spmtop{EXE_SUFFIX}");
    build(&dist)?;

    let staging = tempfile::tempdir()?;
    let folder = |path: &str| {
        let folder = staging.path().join(&name).join(path);
        fs::create_dir_all(&folder).map(|()| folder)
    };
    fs::copy(dist.join("release").join(&binary), folder("bin")?.join(&binary))?;
    clap_mangen::generate_to(spmtop::command(), folder("share/man/man1")?)?;
    for (shell, path) in COMPLETIONS {
        let file =
            clap_complete::generate_to(shell, &mut spmtop::command(), "spmtop", folder(path)?)?;
        // bash-completion looks for a file named like the command.
        if shell == Shell::Bash {
            fs::rename(&file, file.with_extension(""))?;
        }
    }
    for file in ["README.md", "LICENSE", "CITATION.cff"] {
        fs::copy(crate::workspace().join(file), folder("share/doc/spmtop")?.join(file))?;
    }

    let archive = dist.join(format!("{name}.tar.gz"));
    execute(
        Command::new("tar").arg("-czf").arg(&archive).arg("-C").arg(staging.path()).arg(&name),
    )?;
    println!("{}", archive.display());
    Ok(())
}

/// On Linux the C library is linked in, so that the binary runs on any distribution.
fn build(target_dir: &Path) -> Result<()> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(crate::workspace()).args([
        "rustc",
        "--release",
        "--locked",
        "--package",
        "spmtop",
        "--bin",
        "spmtop",
    ]);
    cargo.arg("--target-dir").arg(target_dir).args(["--", "-C", "strip=symbols"]);
    if OS == "linux" {
        cargo.args(["-C", "target-feature=+crt-static"]);
    }
    execute(&mut cargo)
}

fn execute(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {program}"))?;
    ensure!(status.success(), "{program} failed with {status}");
    Ok(())
}
