#[global_allocator]
static ALLOCATOR: elkhorn::cli::Allocator<mimalloc::MiMalloc> = elkhorn::cli::Allocator(mimalloc::MiMalloc);

fn main() -> std::process::ExitCode {
    elkhorn::cli::main()
}
