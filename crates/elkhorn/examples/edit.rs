//! Edits an ontology, and asks again: `cargo run --example edit`.

use elkhorn::{Answer, Ontology, Reasoner};

fn main() -> elkhorn::Result<()> {
    let ontology = Ontology::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../../ontologies/heart.ofn"))?;
    let mut reasoner = Reasoner::new(&ontology);
    let question = ":Pancarditis SubClassOf Carditis";
    let definition = ":Pancarditis EquivalentTo Inflammation and 'has site' some HeartWall";

    reasoner.edit().add(definition)?;
    assert_eq!(reasoner.entails(question)?, Answer::Yes);
    println!("With the definition:\n{}", reasoner.explain(question, 1)?[0]);

    reasoner.edit().remove(definition)?;
    assert_eq!(reasoner.entails(question)?, Answer::No);
    println!("Without it, that no longer follows.");
    Ok(())
}
