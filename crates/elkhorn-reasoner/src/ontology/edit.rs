//! Adding and removing axioms.

use elkhorn_model::Axiom;
use elkhorn_owl::horned::ToTerms;
use elkhorn_owl::text::parse_axiom;
use foldhash::HashSet;
use horned_owl::model::{AnnotatedComponent, ForIRI};

use super::Ontology;
use crate::error::Result;
use crate::pool::in_pool;

impl Ontology {
    /// Adds an axiom in functional or Manchester syntax. A name that is new must be a full IRI or have a prefix.
    pub fn add(&mut self, axiom: &str) -> Result<()> {
        self.add_all([axiom])
    }

    /// Adds several axioms, which is faster than one by one. After an error, none is added.
    pub fn add_all(&mut self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        self.insert_all(axioms).map(drop)
    }

    /// [`Ontology::add_all`], which also says how many were new. An axiom that the inputs have is not added again.
    pub fn insert_all(&mut self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<usize> {
        let axioms = self.parse_all(axioms)?;
        Ok(self.insert(axioms))
    }

    /// Adds horned-owl's axioms. After an error, none is added.
    pub fn add_components<A: ForIRI>(
        &mut self,
        axioms: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<()> {
        let axioms = self.convert_all(axioms)?;
        self.insert(axioms);
        Ok(())
    }

    /// Removes an axiom from the inputs and the imports, and says whether it was there.
    ///
    /// Given without annotations, it is removed whatever annotations it has.
    pub fn remove(&mut self, axiom: &str) -> Result<bool> {
        Ok(self.remove_all([axiom])? > 0)
    }

    /// Removes several axioms, and says how many went. After an error, none is removed.
    pub fn remove_all(&mut self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<usize> {
        let axioms = self.parse_all(axioms)?;
        Ok(self.delete(axioms))
    }

    /// Removes horned-owl's axioms, and says how many went. After an error, none is removed.
    pub fn remove_components<A: ForIRI>(
        &mut self,
        axioms: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<usize> {
        let axioms = self.convert_all(axioms)?;
        Ok(self.delete(axioms))
    }

    fn parse_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<Axiom>> {
        let texts: Vec<String> = texts.into_iter().map(|text| text.as_ref().into()).collect();
        in_pool(self.threads, || texts.iter().map(|text| Ok(parse_axiom(text, self.names())?)).collect())
    }

    fn convert_all<A: ForIRI>(
        &self,
        components: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<Vec<Axiom>> {
        let converter = ToTerms::new(self.terms());
        components.into_iter().map(|component| Ok(converter.lone_axiom(&component.into())?)).collect()
    }

    /// They join the last input.
    fn insert(&mut self, mut axioms: Vec<Axiom>) -> usize {
        let mut new: HashSet<Axiom> = axioms.iter().cloned().collect();
        for axiom in self.own_axioms() {
            new.remove(axiom);
        }
        axioms.retain(|axiom| new.remove(axiom));
        let count = axioms.len();
        self.add_to_document(self.inputs().count() - 1, axioms);
        count
    }

    pub(crate) fn add_to_document(&mut self, document: usize, axioms: Vec<Axiom>) {
        let (end, count) = (self.owl.documents[document].axioms.end, axioms.len());
        self.owl.axioms.splice(end..end, axioms);
        self.owl.documents[document].axioms.end += count;
        for later in &mut self.owl.documents[document + 1..] {
            later.axioms = later.axioms.start + count..later.axioms.end + count;
        }
        self.forget_lookups();
    }

    fn delete(&mut self, axioms: Vec<Axiom>) -> usize {
        let doomed: HashSet<Axiom> = axioms.into_iter().collect();
        let goes = |axiom: &Axiom| {
            doomed.contains(axiom) || (axiom.is_annotated() && doomed.contains(&axiom.without_annotations()))
        };
        let mut end = 0;
        for document in &mut self.owl.documents {
            let start = end;
            for at in document.axioms.clone() {
                if !goes(&self.owl.axioms[at]) {
                    self.owl.axioms.swap(end, at);
                    end += 1;
                }
            }
            document.axioms = start..end;
        }
        let removed = self.owl.axioms.len() - end;
        self.owl.axioms.truncate(end);
        self.forget_lookups();
        removed
    }
}
