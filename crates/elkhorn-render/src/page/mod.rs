//! One self-contained page of HTML: data as JSON, and the script and the style of `assets/` that show it.

pub mod document;
pub mod graph;
