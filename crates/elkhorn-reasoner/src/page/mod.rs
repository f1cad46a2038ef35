//! One self-contained page of HTML: data as JSON, and the script and the style of `assets/` that show it.

mod comparison;
mod document;
mod graph;
mod hierarchy;
