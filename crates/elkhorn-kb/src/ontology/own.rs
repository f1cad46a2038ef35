//! An ontology's own axioms, as opposed to those of its imports. A step edits only these.

use elkhorn_model::{Axiom, Kind, Term, reach};
use elkhorn_owl::Document;
use rayon::prelude::*;

use super::Ontology;
use crate::pool::in_pool;

impl Ontology {
    /// The ontology with other axioms in place of its own. Its inputs become one document.
    pub fn with_own_axioms(&self, mut axioms: Vec<Axiom>) -> Ontology {
        let (before, after) = (self.own_axioms().len(), axioms.len());
        axioms.extend_from_slice(&self.owl().axioms[before..]);
        let mut documents = vec![Document {
            name: self.inputs().map(|input| input.name.as_str()).collect::<Vec<_>>().join(", "),
            header: self.header(),
            axioms: 0..after,
            unread: self.inputs().flat_map(|input| input.unread.clone()).collect(),
            is_input: true,
            imported: self.inputs().flat_map(|input| input.imported.clone()).collect(),
        }];
        for import in self.owl().documents.iter().filter(|document| !document.is_input) {
            let axioms = import.axioms.start - before + after..import.axioms.end - before + after;
            documents.push(Document { axioms, ..import.clone() });
        }
        self.sibling(elkhorn_owl::Ontology { terms: self.store(), axioms, documents, warnings: Vec::new() })
    }

    /// The ontology with these besides its own axioms.
    pub fn with_more_axioms(&self, more: Vec<Axiom>) -> Ontology {
        if more.is_empty() && self.inputs().count() == 1 && self.warnings().next().is_none() {
            return self.clone();
        }
        self.with_own_axioms(in_pool(self.threads, || self.own_axioms().par_iter().cloned().chain(more).collect()))
    }

    /// The same, whose files will declare these prefixes too.
    pub fn with_prefixes(&self, prefixes: &[(String, String)]) -> Ontology {
        let mut ontology = self.clone();
        let header = &mut ontology.owl_mut().documents[0].header;
        prefixes.iter().for_each(|(name, namespace)| header.prefixes.insert(name, namespace));
        ontology
    }

    /// The names of the files of the inputs and the imports.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.documents().iter().map(|document| document.name.as_str())
    }

    /// One of the documents as the input, with those that it imports.
    pub fn rooted_at(&self, root: usize) -> Ontology {
        let all = &self.owl().documents;
        let imports = |at: usize| (0..all.len()).filter(move |&other| all[at].imported.contains(&all[other].name));
        let (mut axioms, mut documents) = (Vec::new(), Vec::new());
        for at in reach([root], imports) {
            let start = axioms.len();
            axioms.extend_from_slice(&self.owl().axioms[all[at].axioms.clone()]);
            documents.push(Document { axioms: start..axioms.len(), is_input: at == root, ..all[at].clone() });
        }
        self.sibling(elkhorn_owl::Ontology { terms: self.store(), axioms, documents, warnings: Vec::new() })
    }

    /// Forgets the imports, and the declarations that they are imported.
    pub fn without_imports(mut self) -> Ontology {
        let own = self.own_axioms().len();
        self.owl_mut().axioms.truncate(own);
        self.owl_mut().documents.retain(|document| document.is_input);
        for document in &mut self.owl_mut().documents {
            document.header.imports.clear();
        }

        self
    }

    /// Without the top and bottom ones.
    pub fn proper_properties(&self, kind: Kind) -> Vec<Term> {
        self.entities(kind).into_iter().filter(|&property| !property.is_built_in()).collect()
    }
}
