//! An ontology that never changes. An edit or a step gives a new one.

use std::path::PathBuf;
use std::sync::Arc;

use elkhorn_reasoner::{self as elkhorn, Annotations, Error, Input, Language, Loader, OboOptions};
use pyo3::prelude::*;

use crate::errors::choose;
use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::steps;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Loading {
    input_format: Option<String>,
    catalog: Option<PathBuf>,
    ignore_missing_imports: bool,
    base: Option<String>,
    reader: String,
    annotations: String,
    language: Option<String>,
}

impl Loading {
    fn loader(self, threads: usize) -> elkhorn::Result<Loader> {
        let mut loader = Loader::new()
            .threads(threads)
            .ignore_missing_imports(self.ignore_missing_imports)
            .reader(choose("reader", &self.reader)?)
            .annotations(match self.annotations.as_str() {
                "none" => Annotations::None,
                "labels" => Annotations::Status,
                "all" => Annotations::All,
                other => {
                    return Err(elkhorn::Error::Unsupported(format!(
                        "{other:?} is no choice of annotations; choose among none, labels, all"
                    )));
                }
            })
            .language(self.language.map(|tag| Language::from_name(&tag)).unwrap_or_default());
        if let Some(format) = self.input_format {
            loader = loader.format(choose("input format", &format)?);
        }
        if let Some(catalog) = self.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(base) = self.base {
            loader = loader.base(base);
        }
        Ok(loader)
    }
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Ontology(pub Arc<elkhorn::Ontology>);

impl From<elkhorn::Ontology> for Ontology {
    fn from(ontology: elkhorn::Ontology) -> Ontology {
        Ontology(Arc::new(ontology))
    }
}

impl Ontology {
    fn derive(
        &self,
        runner: &Bound<Runner>,
        step: impl FnOnce(&elkhorn::Ontology) -> elkhorn::Result<elkhorn::Ontology> + Send + 'static,
    ) -> PyResult<Ontology> {
        let ontology = self.0.clone();
        runner.get().run(runner.py(), move |_| Ok(step(&ontology)?.into()))
    }
}

#[pymethods]
impl Ontology {
    #[new]
    fn new(
        runner: &Bound<Runner>,
        paths: Vec<PathBuf>,
        texts: Vec<(String, Vec<u8>)>,
        loading: Loading,
    ) -> PyResult<Ontology> {
        let texts = texts.into_iter().map(|(name, bytes)| Input::Bytes(name, bytes));
        let (inputs, threads): (Vec<Input>, _) =
            (paths.into_iter().map(Input::File).chain(texts).collect(), runner.get().threads);
        runner.get().run(runner.py(), move |_| Ok(loading.loader(threads)?.load_inputs(&inputs)?.into()))
    }

    fn warnings(&self) -> Vec<&str> {
        self.0.warnings().collect()
    }

    fn axiom_count(&self, py: Python) -> PyResult<usize> {
        quickly(py, || Ok(self.0.logical_axiom_count()))
    }

    fn find(&self, py: Python, name: &str) -> PyResult<Option<&str>> {
        quickly(py, || self.0.find(name))
    }

    fn labels(&self, py: Python, iris: Vec<String>) -> PyResult<Vec<Option<&str>>> {
        quickly(py, || Ok(iris.iter().map(|iri| self.0.label(iri)).collect()))
    }

    fn classes(&self, py: Python) -> PyResult<Vec<&str>> {
        quickly(py, || Ok(self.0.classes()))
    }

    fn curies(&self, py: Python, iris: Vec<String>) -> PyResult<Vec<String>> {
        quickly(py, || Ok(iris.iter().map(|iri| self.0.curie(iri)).collect()))
    }

    fn annotations(&self, py: Python, iri: &str) -> PyResult<Vec<(&str, &str, Option<&str>)>> {
        quickly(py, || {
            Ok(self.0.annotations(iri).iter().map(|one| (one.property, one.value, one.literal_tag)).collect())
        })
    }

    fn synonyms(&self, py: Python, iri: &str) -> PyResult<Vec<(&str, &str)>> {
        quickly(py, || Ok(self.0.synonyms(iri).iter().map(|synonym| (synonym.text, synonym.scope)).collect()))
    }

    fn definition(&self, py: Python, iri: &str) -> PyResult<Option<&str>> {
        quickly(py, || Ok(self.0.definition(iri)))
    }

    fn are_obsolete(&self, py: Python, iris: Vec<String>) -> PyResult<Vec<bool>> {
        quickly(py, || Ok(iris.iter().map(|iri| self.0.is_obsolete(iri)).collect()))
    }

    fn replacements(&self, py: Python, iri: &str) -> PyResult<Vec<&str>> {
        quickly(py, || Ok(self.0.replacements(iri)))
    }

    fn current(&self, py: Python, name: &str) -> PyResult<Option<&str>> {
        quickly(py, || self.0.current(name))
    }

    fn add(&self, runner: &Bound<Runner>, axioms: Vec<String>) -> PyResult<(Ontology, usize)> {
        let ontology = self.0.clone();
        runner.get().run(runner.py(), move |_| {
            let mut edited = Arc::unwrap_or_clone(ontology);
            edited.add_all(axioms).map(|count| (edited.into(), count))
        })
    }

    fn remove(&self, runner: &Bound<Runner>, axioms: Vec<String>) -> PyResult<(Ontology, usize)> {
        let ontology = self.0.clone();
        runner.get().run(runner.py(), move |_| {
            let mut edited = Arc::unwrap_or_clone(ontology);
            edited.remove_all(axioms).map(|count| (edited.into(), count))
        })
    }

    fn write(
        &self,
        runner: &Bound<Runner>,
        path: Option<PathBuf>,
        format: String,
        check: bool,
        clean_obo: String,
    ) -> PyResult<(String, Vec<String>)> {
        let (ontology, (sender, warnings)) = (self.0.clone(), std::sync::mpsc::channel());
        let text = deliver(runner.py(), runner.get(), path, format, move |out, format| {
            let mut options = OboOptions::default();
            options.unchecked = !check;
            if let Some(word) = clean_obo.split_whitespace().find(|word| !options.clean(word)) {
                return Err(Error::Unsupported(format!("{word:?} is no word of clean_obo")));
            }
            let mut writing = elkhorn::Writing::from(format);
            writing.obo = options;
            _ = sender.send(ontology.write(out, writing)?);
            Ok(())
        })?;
        Ok((text, warnings.try_iter().flatten().collect()))
    }

    fn merge(&self, runner: &Bound<Runner>, others: Vec<Py<Ontology>>) -> PyResult<Ontology> {
        let others: Vec<Arc<elkhorn::Ontology>> = others.iter().map(|other| other.get().0.clone()).collect();
        self.derive(runner, move |ontology| Ok(ontology.merge(&others.iter().map(Arc::as_ref).collect::<Vec<_>>())))
    }

    fn relax(&self, runner: &Bound<Runner>, step: steps::Relax) -> PyResult<Ontology> {
        self.derive(runner, move |ontology| Ok(ontology.relax(&step.options())))
    }

    fn annotate(&self, runner: &Bound<Runner>, step: steps::Annotate) -> PyResult<Ontology> {
        self.derive(runner, |ontology| ontology.annotate(&step.options()?))
    }

    fn remove_selected(&self, runner: &Bound<Runner>, step: steps::Select) -> PyResult<Ontology> {
        self.derive(runner, |ontology| Ok(ontology.remove_selected(&step.options(false)?)))
    }

    fn filter(&self, runner: &Bound<Runner>, step: steps::Select) -> PyResult<Ontology> {
        self.derive(runner, |ontology| Ok(ontology.filter(&step.options(true)?)))
    }

    fn merge_axiom_annotations(&self, runner: &Bound<Runner>) -> PyResult<Ontology> {
        self.derive(runner, |ontology| Ok(ontology.merge_axiom_annotations()))
    }

    fn declare_subsets(&self, runner: &Bound<Runner>, step: steps::DeclareSubsets) -> PyResult<Ontology> {
        self.derive(runner, |ontology| Ok(ontology.declare_subsets(&step.options()?)))
    }
}
