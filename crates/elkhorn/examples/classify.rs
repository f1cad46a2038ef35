//! Prints each class of an ontology with its parents: `cargo run --example classify -- FILE`.

use elkhorn::{Ontology, Reasoner};

fn main() -> elkhorn::Result<()> {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ontologies/heart.ofn");
    let ontology = Ontology::load(std::env::args().nth(1).unwrap_or(example.into()))?;
    let reasoner = Reasoner::new(&ontology);
    for node in reasoner.classify()?.nodes() {
        for parent in node.parents() {
            println!("{} is under {}", ontology.describe(node.iri()), ontology.describe(parent.iri()));
        }
    }
    for unused in reasoner.report().unused() {
        eprintln!("not used in full: {}", unused.readable);
    }
    Ok(())
}
