//! One question, in a layer of its own above a saturation. Nothing below is written, so many can run at once, and one
//! that is stopped leaves no trace.

use elkhorn_model::{DataRange, Role, Term};
use foldhash::{HashMap, HashSet};

use super::pattern::{Pattern, Shape};
use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::{Concepts, Roles, flag};
use crate::saturation::{Root, Saturation, Successor, is_clash};

pub struct Question<'c> {
    base: &'c Completion,
    layer: Saturation,
}

/// Finds whether elements are in the parts of one pattern.
struct Evaluation<'q> {
    layer: &'q mut Saturation,
    /// For existentials, by their address.
    known: HashMap<(Concept, *const Shape), bool>,
    /// The model has no successor for what each member of a union has in its own way.
    has_met_union: bool,
}

impl<'c> Question<'c> {
    pub fn new(base: &'c Completion, control: &Control) -> Question<'c> {
        Question { base, layer: Saturation::above(&base.saturation, control.quiet()) }
    }

    /// The subsumers that the ontology has a name for, or `None` if the pattern is unsatisfiable.
    pub fn subsumers(&mut self, pattern: &Pattern) -> Result<Option<&[Concept]>, Stopped> {
        let element = self.element(pattern)?;
        Ok(element.map(|element| self.layer.list(element)))
    }

    /// Whether `sub ⊑ sup`. `None` if only reasoning by cases could tell.
    pub fn is_below(&mut self, sub: &Pattern, sup: &Pattern) -> Result<Option<bool>, Stopped> {
        let Some(element) = self.element(sub)? else { return Ok(Some(true)) };
        let mut evaluation = Evaluation { layer: &mut self.layer, known: HashMap::default(), has_met_union: false };
        let holds = evaluation.is_in(element, &sup.0)?;
        Ok((holds || !evaluation.has_met_union).then_some(holds))
    }

    /// The pattern's typical instance, if it can have one.
    fn element(&mut self, pattern: &Pattern) -> Result<Option<Concept>, Stopped> {
        if !self.base.is_consistent() {
            return Ok(None);
        }
        let root = self.layer.conjunction(self.conjuncts(&pattern.0), Box::default());
        close(&mut self.layer, vec![root])?;
        Ok((!is_clash(self.layer.list(root))).then_some(root))
    }

    /// The ids whose conjunction is the shape.
    fn conjuncts(&self, shape: &Shape) -> Concepts {
        let layer = &self.layer;
        let root = match shape {
            Shape::Name(id) => return Concepts::from_elem(*id, 1),
            Shape::And(parts) => return parts.iter().flat_map(|part| self.conjuncts(part)).collect(),
            Shape::Unknown(name) => Root::Unknown(*name),
            Shape::Some(role, filler) => {
                let target = layer.target(&[*role], self.conjuncts(filler), Box::default());
                Root::Successor(Successor { link: Concept::THING, roles: Roles::from_elem(*role, 1), target })
            }
            Shape::Value(property, range) => Root::Value(Box::new(
                layer.index.data.value_in(*property, range).expect("a pattern has known properties"),
            )),
        };
        Concepts::from_elem(layer.roots.intern(root), 1)
    }
}

fn close(layer: &mut Saturation, mut roots: Vec<Concept>) -> Result<(), Stopped> {
    roots.retain(|&root| layer.closed(root).is_none());
    if roots.is_empty() { Ok(()) } else { layer.saturate(&roots) }
}

impl Evaluation<'_> {
    /// `element` is saturated and satisfiable.
    fn is_in(&mut self, element: Concept, shape: &Shape) -> Result<bool, Stopped> {
        let facts = self.layer.list(element);
        Ok(match shape {
            Shape::Name(id) => facts.contains(id),
            Shape::Unknown(name) => facts.contains(&self.layer.roots.intern(Root::Unknown(*name))),
            Shape::Value(property, range) => self.has_value(element, *property, range),
            Shape::And(parts) => {
                self.look_for_unions(element);
                for part in parts {
                    if !self.is_in(element, part)? {
                        return Ok(false);
                    }
                }
                true
            }
            Shape::Some(role, filler) => {
                let key = (element, std::ptr::from_ref(shape));
                if let Some(&known) = self.known.get(&key) {
                    return Ok(known);
                }
                let holds = self.reaches(element, *role, filler)?;
                self.known.insert(key, holds);
                holds
            }
        })
    }

    fn look_for_unions(&mut self, element: Concept) {
        let index = &*self.layer.index;
        if !index.disjuncts.is_empty() {
            self.has_met_union |= self.layer.list(element).iter().any(|&fact| index.has(fact, flag::UNION));
        }
    }

    fn has_value(&mut self, element: Concept, property: Term, range: &DataRange) -> bool {
        self.look_for_unions(element);
        let value = |&fact: &Concept| match self.layer.roots.get(fact) {
            Some(Root::Value(value)) => Some(&**value),
            _ => self.layer.index.data.successor(fact),
        };
        let mut values = self.layer.list(element).iter().filter_map(value);
        values.any(|value| value.properties.contains(&property) && value.range.is_within(range))
    }

    /// The edges that leave an element, with its loops.
    fn edges(&self, element: Concept) -> Vec<(Role, Concept)> {
        let facts = self.layer.list(element);
        let links =
            facts.iter().filter_map(|&fact| self.layer.successor(fact)).map(|edge| (edge.roles[0], edge.target));
        let loops = self.layer.index.loops.iter().filter(|(concept, _)| facts.contains(concept));
        links.chain(loops.map(|&(_, role)| (role, element))).collect()
    }

    /// Whether a path that implies `role` leads from `start` into `filler`.
    fn reaches(&mut self, start: Concept, role: Role, filler: &Shape) -> Result<bool, Stopped> {
        let index = self.layer.index.clone();
        let paths = index.paths(role).expect("the roles of a pattern have paths");
        let mut todo: Vec<(Concept, usize)> = paths.accepting().map(|state| (start, state)).collect();
        let mut seen: HashSet<(Concept, usize)> = todo.iter().copied().collect();
        while let Some((element, state)) = todo.pop() {
            if state == 0 {
                if self.is_in(element, filler)? {
                    return Ok(true);
                }
                continue;
            }
            self.layer.control.check()?;
            self.look_for_unions(element);
            let first_new = todo.len();
            for (role, target) in self.edges(element) {
                let next = paths
                    .steps(role)
                    .filter(|&(_, at_source)| at_source == state)
                    .map(|(at_target, _)| (target, at_target));
                todo.extend(next.filter(|&pair| seen.insert(pair)));
            }
            close(self.layer, todo[first_new..].iter().map(|&(target, _)| target).collect())?;
        }
        Ok(false)
    }
}
