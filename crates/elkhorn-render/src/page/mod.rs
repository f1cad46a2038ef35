//! One self-contained page of HTML: data as JSON, and the script and the style of `assets/` that show it.

mod descriptions;
pub mod document;
pub mod graph;
pub mod phrases;
mod stated;
