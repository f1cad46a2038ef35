//! The module `elkhorn._native`. It holds no reasoning, and hands out plain values: the package in `python/` gives them
//! their names, keywords and documentation.

mod diff;
mod errors;
mod files;
mod hierarchy;
mod job;
mod ontology;
mod reasoner;
mod records;
mod relations;
mod snomed;
mod steps;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: elkhorn_cli::Allocator<mimalloc::MiMalloc> = elkhorn_cli::Allocator(mimalloc::MiMalloc);

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::diff::Diff;
    #[pymodule_export]
    use crate::hierarchy::{Realization, Taxonomy};
    #[pymodule_export]
    use crate::job::{Runner, after_fork};
    #[pymodule_export]
    use crate::ontology::Ontology;
    #[pymodule_export]
    use crate::reasoner::Reasoner;
    #[pymodule_export]
    use crate::records::Report;
    #[pymodule_export]
    use crate::relations::ClassRelations;
    #[pymodule_export]
    use crate::snomed::{Classification, Release};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command line, and gives its exit code.
    #[pyfunction]
    fn run(py: Python, words: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| elkhorn_cli::run(words))
    }
}
