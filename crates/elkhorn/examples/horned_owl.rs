//! Reasons over horned-owl's types: `cargo run --example horned_owl`.

use elkhorn::horned_owl::io::ofn::writer::AsFunctional;
use elkhorn::horned_owl::model::{Build, ClassExpression, EquivalentClasses, MutableOntology, SubClassOf};
use elkhorn::horned_owl::ontology::set::SetOntology;
use elkhorn::{Ontology, Reasoner};

fn main() -> elkhorn::Result<()> {
    let build = Build::new_rc();
    let class = |name: &str| ClassExpression::Class(build.class(format!("urn:example:{name}")));
    let part_of = |name: &str| ClassExpression::ObjectSomeValuesFrom {
        ope: build.object_property("urn:example:partOf").into(),
        bce: class(name).into(),
    };
    let mut components = SetOntology::new_rc();
    components.insert(SubClassOf { sub: class("Petal"), sup: part_of("Flower") });
    components.insert(EquivalentClasses(vec![class("FlowerPart"), part_of("Flower")]));

    let ontology = Ontology::from_components(components)?;
    let reasoner = Reasoner::new(&ontology);
    assert_eq!(reasoner.query_expression(&part_of("Flower"))?.subclasses(), ["urn:example:Petal"]);
    for component in reasoner.classify()?.components(&build)? {
        println!("{}", component.as_functional());
    }
    Ok(())
}
