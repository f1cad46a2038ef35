//! The results of classification and realization, as a stream of statements.

use elkhorn_engine::Position;
use elkhorn_model::{Axiom, Kind, Op, Term};
use elkhorn_owl::text::Unknown;

use super::realization::Realization;
use super::taxonomy::Taxonomy;
use crate::error::{Error, Result};
use crate::knowledge::{Asker, Hierarchy};
use crate::ontology::Ontology;

/// What [`Inferences`] hold besides the direct edges between classes, which is the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wanted {
    /// Indirect edges and types too.
    pub indirect: bool,
    /// Only this class and what is below it. It is named as in a query.
    pub root: Option<String>,
    /// The hierarchies of the object and data properties.
    pub properties: bool,
    /// The types of the individuals, and which of them are equal.
    pub individuals: bool,
    /// The entailed property assertions. This implies `individuals`.
    pub relations: bool,
}

/// The class hierarchy, and whatever else was [`Wanted`].
pub struct Inferences {
    #[doc(hidden)]
    pub ontology: Ontology,
    /// The classes come first.
    #[doc(hidden)]
    pub taxonomies: Vec<Taxonomy>,
    #[doc(hidden)]
    pub realization: Option<Realization>,
    #[doc(hidden)]
    pub assertions: Vec<Axiom>,
    pub indirect: bool,
    #[doc(hidden)]
    pub branch: Option<Branch>,
}

/// A class and those below it.
pub struct Branch {
    pub root: Position,
    /// By node.
    inside: Vec<bool>,
}

impl Branch {
    fn new(hierarchy: &Hierarchy, class: Position) -> Branch {
        let (root, mut inside) = (hierarchy.order.node(class), vec![false; hierarchy.entities.len()]);
        for node in hierarchy.order.descendants(root).into_iter().chain([root]) {
            inside[node.index()] = true;
        }
        Branch { root, inside }
    }
}

impl Asker<'_> {
    pub fn inferences(&self, wanted: &Wanted) -> Result<Inferences> {
        let resolve = |name: &String| self.ontology.names().resolve(&[Kind::Class], name, Unknown::Refuse);
        let root = wanted.root.as_ref().map(resolve).transpose().map_err(|cause| Error::input("the root", cause))?;
        let taxonomy = self.taxonomy()?;
        let root = root.and_then(|root| taxonomy.position(self.terms().text(root)));
        let branch = root.map(|root| Branch::new(&taxonomy.hierarchy, root));
        let mut inferences = Inferences { indirect: wanted.indirect, branch, ..Inferences::of(taxonomy) };
        if wanted.properties && inferences.is_consistent() {
            for kind in [Kind::ObjectProperty, Kind::DataProperty] {
                inferences.taxonomies.push(self.properties(kind)?);
            }
        }
        if wanted.individuals || wanted.relations {
            inferences.realization = Some(self.realization()?);
        }
        if wanted.relations && inferences.is_consistent() {
            inferences.assertions = self.assertions()?.to_vec();
        }
        inferences.taxonomies[0].report = self.report()?;
        Ok(inferences)
    }
}

/// Takes an axiom whose operands are in the order to write them.
type Emit<'e> = &'e mut dyn FnMut(Op, &[Term]);

type Statements<'s> = Box<dyn Fn(usize, Emit) + Sync + 's>;

/// A number of items, and the statements about each.
pub struct Section<'s> {
    pub count: usize,
    pub statements: Statements<'s>,
}

impl<'s> Section<'s> {
    fn new(count: usize, statements: impl Fn(usize, Emit) + Sync + 's) -> Section<'s> {
        Section { count, statements: Box::new(statements) }
    }
}

impl Inferences {
    #[doc(hidden)]
    pub fn of(taxonomy: Taxonomy) -> Inferences {
        Inferences {
            ontology: taxonomy.ontology.clone(),
            taxonomies: vec![taxonomy],
            realization: None,
            assertions: Vec::new(),
            indirect: false,
            branch: None,
        }
    }

    /// The whole class hierarchy.
    pub fn taxonomy(&self) -> &Taxonomy {
        &self.taxonomies[0]
    }

    /// The individuals, if they were wanted.
    pub fn realization(&self) -> Option<&Realization> {
        self.realization.as_ref()
    }

    #[doc(hidden)]
    pub fn has_properties(&self) -> bool {
        self.taxonomies.len() > 1 || !self.assertions.is_empty()
    }

    #[doc(hidden)]
    pub fn is_consistent(&self) -> bool {
        self.taxonomies[0].is_consistent()
    }

    #[doc(hidden)]
    pub fn branch_of(&self, hierarchy: &Hierarchy) -> Option<&Branch> {
        self.branch.as_ref().filter(|_| hierarchy.kind == Kind::Class)
    }

    #[doc(hidden)]
    pub fn shows(&self, hierarchy: &Hierarchy, node: Position) -> bool {
        self.branch_of(hierarchy).is_none_or(|branch| branch.inside[node.index()])
    }

    /// Without the top node.
    #[doc(hidden)]
    pub fn above(&self, hierarchy: &Hierarchy, node: Position, mut visit: impl FnMut(Position)) {
        let order = &hierarchy.order;
        let nodes = if self.indirect { &order.ancestors(node) } else { order.parents(node) };
        nodes
            .iter()
            .filter(|&&above| above != order.top && self.shows(hierarchy, above))
            .for_each(|&above| visit(above));
    }

    /// `None` for an individual outside the branch. Without the top node.
    #[doc(hidden)]
    pub fn types(&self, realization: &Realization, individual: usize) -> Option<Vec<Position>> {
        let hierarchy = &realization.taxonomy.hierarchy;
        let mut types = if self.indirect {
            realization.all_types(individual)
        } else {
            realization.types.direct[individual].clone()
        };
        types.retain(|&node| self.shows(hierarchy, node));
        let shown = !types.is_empty();
        types.retain(|&node| node != hierarchy.order.top);
        shown.then_some(types)
    }

    fn hierarchy_sections<'s>(&'s self, hierarchy: &'s Hierarchy) -> [Section<'s>; 3] {
        let (order, count, entity) = (&hierarchy.order, hierarchy.entities.len(), |at| hierarchy.entity(at));
        let (equivalent, sub) = match hierarchy.kind {
            Kind::ObjectProperty => (Op::EquivalentObjectProperties, Op::SubObjectPropertyOf),
            Kind::DataProperty => (Op::EquivalentDataProperties, Op::SubDataPropertyOf),
            _ => (Op::EquivalentClasses, Op::SubClassOf),
        };
        let declarations = move |at, emit: Emit| {
            let at = Position::at(at);
            if at != order.top && at != order.bottom && self.shows(hierarchy, order.node(at)) {
                emit(Op::Declaration, &[entity(at)]);
            }
        };
        let sets = move |at, emit: Emit| {
            let at = Position::at(at);
            let (node, members) = (order.node(at), order.members(order.node(at)));
            if members.len() > 1 && members[0] == at && self.shows(hierarchy, node) {
                emit(equivalent, &hierarchy.members([node]).collect::<Vec<_>>());
            }
        };
        let edges = move |at, emit: Emit| {
            let at = Position::at(at);
            if order.node(at) == at {
                self.above(hierarchy, at, |above| emit(sub, &[entity(at), entity(above)]));
            }
        };
        [Section::new(count, declarations), Section::new(count, sets), Section::new(count, edges)]
    }

    fn individual_sections<'s>(&'s self, realization: &'s Realization) -> [Section<'s>; 3] {
        let (individuals, classes) = (&realization.types.individuals, &realization.taxonomy.hierarchy.entities);
        let shown = move |at: usize| self.branch.is_none() || self.types(realization, at).is_some();
        let declarations = move |at, emit: Emit| {
            if shown(at) {
                emit(Op::Declaration, &[individuals[at]]);
            }
        };
        let sets = move |at, emit: Emit| {
            let equal = realization.types.equal.get(at as u32);
            if equal.len() > 1 && shown(at) {
                emit(Op::SameIndividual, &equal.iter().map(|&other| individuals[other as usize]).collect::<Vec<_>>());
            }
        };
        let types = move |at: usize, emit: Emit| {
            for node in self.types(realization, at).unwrap_or_default() {
                emit(Op::ClassAssertion, &[classes[node.index()], individuals[at]]);
            }
        };
        let count = individuals.len();
        [Section::new(count, declarations), Section::new(count, sets), Section::new(count, types)]
    }

    /// All declarations, then the hierarchies, then the individuals.
    #[doc(hidden)]
    pub fn sections(&self) -> Vec<Section<'_>> {
        if !self.is_consistent() {
            return vec![Section::new(1, |_, emit| emit(Op::SubClassOf, &[Term::THING, Term::NOTHING]))];
        }
        let hierarchies = self.taxonomies.iter().map(|taxonomy| self.hierarchy_sections(&taxonomy.hierarchy));
        let (mut sections, mut rest) = (Vec::new(), Vec::new());
        for [declarations, sets, edges] in
            hierarchies.chain(self.realization.as_ref().map(|realization| self.individual_sections(realization)))
        {
            sections.push(declarations);
            rest.extend([sets, edges]);
        }
        let assertion = |at: usize, emit: Emit| emit(self.assertions[at].op, self.assertions[at].operands());
        sections.extend(rest);
        sections.push(Section::new(self.assertions.len(), assertion));
        sections
    }

    #[doc(hidden)]
    pub fn axioms(&self) -> Vec<Axiom> {
        let mut axioms = Vec::new();
        for Section { count, statements } in self.sections() {
            for at in 0..count {
                statements(at, &mut |op, operands| axioms.push(Axiom::new(op, operands)));
            }
        }
        axioms
    }
}
