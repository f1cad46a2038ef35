//! What a whole run says about itself, as JSON.

use std::time::Duration;

use elkhorn_model::Logic;
use serde_json::{Map, Value, json};

use super::{Report, Unused};

macro_rules! counts {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        /// The sizes that a run came to know.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct Counts {
            $($(#[$doc])* pub $field: Option<usize>,)*
        }

        impl Counts {
            /// The known counts, each with the name of its field.
            pub fn known(&self) -> impl Iterator<Item = (&'static str, usize)> {
                [$((stringify!($field), self.$field),)*].into_iter().filter_map(|(name, count)| Some((name, count?)))
            }
        }
    };
}

counts! {
    /// Imports included.
    logical_axioms,
    /// Without `owl:Thing` and `owl:Nothing`.
    classes,
    /// Without `owl:Nothing`.
    unsatisfiable_classes,
    /// Object and data properties.
    unsatisfiable_properties,
    /// Named ones.
    individuals,
    /// The answers to a query.
    matches,
    /// The rows of entailed relations.
    relations,
    /// The differences between two versions.
    changes,
    /// The elements of a model.
    elements,
    /// The active concepts of a SNOMED CT release.
    concepts,
    /// Inferred rows that are new, revived or regrouped.
    rows_added,
    /// Inferred rows that no longer hold.
    rows_retired,
    /// Active inferred rows that stay as they are.
    rows_kept,
}

/// The report of a run, with what else it found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The logic that was used.
    pub logic: Logic,
    /// The sizes.
    pub counts: Counts,
    /// What the user should know besides the unused axioms.
    pub warnings: Vec<String>,
    /// The unused axioms and the phases.
    pub report: Report,
    /// The time of the whole run.
    pub time: Duration,
}

impl Report {
    /// The fields that say, in each JSON that we write, what is open.
    #[doc(hidden)]
    pub fn doubt_json(&self) -> Map<String, Value> {
        let fields = [
            ("complete", json!(self.is_complete())),
            ("in_doubt", json!(self.in_doubt())),
            ("individuals_in_doubt", json!(self.individuals_in_doubt())),
            ("properties_in_doubt", json!(self.properties_in_doubt())),
            ("reason_for_doubt", json!(self.reason_for_doubt())),
        ];
        fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
    }
}

impl Summary {
    /// Notes that a task failed with [`Error::Inconsistent`](crate::Error::Inconsistent).
    pub fn set_inconsistent(&mut self) {
        self.report.consistent = Some(false);
    }
    /// The JSON of the command line's `--report`.
    pub fn to_json(&self) -> String {
        let report = &self.report;
        let counts = self.counts.known().chain([("unused_axioms", report.unused().len())]);
        let counts: Map<String, Value> = counts.map(|(name, count)| (name.into(), count.into())).collect();
        let phases = report.phases().chain([("total", self.time)]);
        let seconds: Map<String, Value> = phases.map(|(name, time)| (name.into(), time.as_secs_f64().into())).collect();
        let axiom = |unused: &Unused| json!({"axiom": unused.text, "file": unused.file});
        let group = |group: &[Unused]| {
            let axioms: Vec<Value> = group.iter().map(axiom).collect();
            json!({"kind": group[0].kind, "reason": group[0].reason, "count": group.len(), "axioms": axioms})
        };
        let mut all = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "logic": self.logic.name(),
            "consistent": report.consistent,
            "counts": counts,
            "seconds": seconds,
            "warnings": self.warnings,
            "unused": report.groups().map(group).collect::<Vec<_>>(),
        });
        report.doubt_json().into_iter().for_each(|(key, value)| all[key] = value);
        format!("{all:#}\n")
    }
}
