//! ROBOT's reasoning steps. Each takes an ontology, and gives the new axioms of its own document.

mod generators;
mod materialize;
mod reason;
mod reduce;
mod relax;

use elkhorn_model::{Axiom, Kind, Term};
use foldhash::HashSet;
use rayon::prelude::*;

use crate::Ontology;
pub(crate) use generators::Generator;
pub(crate) use reason::{Equivalences, Reason};
pub(crate) use reduce::Reduce;
pub(crate) use relax::Relax;

impl Ontology {
    /// The ontology with other axioms in place of its own. Its inputs become one document.
    pub(crate) fn with_own_axioms(self, mut axioms: Vec<Axiom>) -> Ontology {
        let (header, before, after) = (self.header(), self.own_axioms().len(), axioms.len());
        let Ontology { mut owl, threads, .. } = self;
        axioms.extend(owl.axioms.drain(before..));
        owl.axioms = axioms;
        let (mut inputs, mut imports): (Vec<_>, Vec<_>) =
            owl.documents.into_iter().partition(|document| document.is_input);
        imports.iter_mut().for_each(|import| {
            import.axioms = import.axioms.start - before + after..import.axioms.end - before + after
        });
        let unread = inputs.iter_mut().flat_map(|input| std::mem::take(&mut input.unread)).collect();
        let name = inputs.iter().map(|input| input.name.as_str()).collect::<Vec<_>>().join(", ");
        let merged = elkhorn_owl::Document { name, header, axioms: 0..after, unread, is_input: true };
        owl.documents = [merged].into_iter().chain(imports).collect();
        Ontology::from_owl(owl, threads)
    }

    /// Forgets the imports, and the declarations that they are imported.
    pub(crate) fn without_imports(mut self) -> Ontology {
        self.owl.axioms.truncate(self.own_axioms().len());
        self.owl.documents.retain(|document| document.is_input);
        self.owl.documents.iter_mut().for_each(|document| document.header.imports.clear());
        Ontology::from_owl(self.owl, self.threads)
    }

    /// The classes in the declarations and logical axioms of the inputs.
    fn own_classes(&self) -> HashSet<Term> {
        let classes = |axiom: &Axiom| {
            let mut classes = Vec::new();
            axiom.for_each_name(self.terms(), |name, kind| classes.extend((kind == Kind::Class).then_some(name)));
            classes
        };
        self.own_axioms().par_iter().filter(|axiom| !axiom.op.is_annotation_axiom()).flat_map_iter(classes).collect()
    }
}

/// The logical axioms among these, without their annotations.
fn stated(axioms: &[Axiom]) -> HashSet<Axiom> {
    axioms.par_iter().filter(|axiom| axiom.op.is_logical_axiom()).map(Axiom::without_annotations).collect()
}
