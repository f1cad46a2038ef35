//! An ontology in memory.

use std::fmt;
use std::io::Write;

use elkhorn_kb::{Result, Unused, Writing, in_pool};
use elkhorn_model::Axiom;
use elkhorn_owl::Language;
use elkhorn_owl::text::parse_axiom;

/// One or more documents, with their imports. It is cheap to clone, and an edit of one clone leaves the others as they are.
#[derive(Clone)]
pub struct Ontology(pub(crate) elkhorn_kb::Ontology);

impl fmt::Debug for Ontology {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Ontology").field("logical_axiom_count", &self.logical_axiom_count()).finish_non_exhaustive()
    }
}

impl Ontology {
    /// What the user should know about how the files were read, such as a guessed encoding.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.0.warnings()
    }

    /// The names of the files that it was read from, imports included.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.0.files()
    }

    /// A copy whose files will declare these prefixes too, each a name and a namespace.
    pub fn with_prefixes(&self, prefixes: &[(String, String)]) -> Ontology {
        Ontology(self.0.with_prefixes(prefixes))
    }

    /// What the files hold that is no axiom to us, and the imports that are missing.
    pub fn unread(&self) -> impl Iterator<Item = Unused> {
        self.0.unread()
    }

    /// The label of an entity, in the language of [`Loader::language`](crate::Loader::language).
    pub fn label(&self, iri: &str) -> Option<&str> {
        self.0.label(iri)
    }

    /// An IRI in angle brackets, and its label if it has one, on one line.
    pub fn describe(&self, iri: &str) -> String {
        self.0.describe(iri)
    }

    /// The IRI of an entity that is named as in a question: by IRI, prefixed name, OBO id, local name or label.
    ///
    /// It is an error if several have this name.
    pub fn find(&self, name: &str) -> Result<Option<&str>> {
        self.0.find(name)
    }

    /// Chooses among the labels from now on.
    pub fn set_language(&mut self, language: Language) {
        self.0.set_language(language)
    }

    /// The IRIs in an axiom that the ontology does not mention. A misspelt name is a common cause of a "no".
    pub fn new_names(&self, axiom: &str) -> Result<Vec<&str>> {
        self.0.new_names(axiom)
    }

    /// An axiom as results spell it: in functional syntax with full IRIs, and without annotations.
    pub fn spell(&self, axiom: &str) -> Result<String> {
        let axiom = parse_axiom(axiom, self.0.names())?.without_annotations();
        Ok(elkhorn_owl::write::Functional::new(self.0.terms(), &elkhorn_owl::Prefixes::none()).axiom_text(&axiom))
    }

    /// The number of logical axioms, imports included.
    pub fn logical_axiom_count(&self) -> usize {
        self.0.logical_axiom_count()
    }

    /// Adds an axiom in functional or Manchester syntax. A name that is new must be a full IRI or have a prefix.
    pub fn add(&mut self, axiom: &str) -> Result<()> {
        self.add_all([axiom]).map(drop)
    }

    /// Adds several axioms, which is faster than one by one, and says how many were new. After an error, none is added.
    pub fn add_all(&mut self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<usize> {
        Ok(self.0.insert(self.parse_all(axioms)?))
    }

    /// Removes an axiom from the inputs and the imports, and says whether it was there.
    ///
    /// Given without annotations, it is removed whatever annotations it has.
    pub fn remove(&mut self, axiom: &str) -> Result<bool> {
        Ok(self.remove_all([axiom])? > 0)
    }

    /// Removes several axioms, and says how many went. After an error, none is removed.
    pub fn remove_all(&mut self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<usize> {
        Ok(self.0.delete(self.parse_all(axioms)?))
    }

    fn parse_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<Axiom>> {
        let texts: Vec<String> = texts.into_iter().map(|text| text.as_ref().into()).collect();
        in_pool(self.0.threads, || texts.iter().map(|text| Ok(parse_axiom(text, self.0.names())?)).collect())
    }

    /// Writes the inputs, with the header of the first, in one of the four OWL formats or as OBO. Imports stay imports.
    /// JSON is OBO Graphs JSON, with a graph for each import too.
    ///
    /// It has the annotations that were loaded, which by default are all. Gives warnings of what will not be read back as it
    /// is. OBO fails if an entity breaks a rule that the options check.
    pub fn write(&self, out: &mut (dyn Write + Send), writing: impl Into<Writing>) -> Result<Vec<String>> {
        self.0.write(out, writing.into())
    }
}
