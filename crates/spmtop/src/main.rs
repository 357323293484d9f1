//! The `spmtop` command.

fn main() -> std::process::ExitCode {
    spmtop::main()
}
