//! The order of names in results.

use elkhorn_model::{Term, Terms};
use rayon::prelude::*;

/// Sorts names as their IRIs sort inside angle brackets, so that lines which start with them are sorted too.
pub(crate) fn by_iri(terms: &Terms, names: &[Term]) -> Vec<Term> {
    let iri = |name| terms.text(name).as_bytes();
    // Most IRIs share a namespace. The eight bytes after it decide most comparisons, without a cache miss.
    let [a, b] = [1, 3].map(|quarter| names.get(names.len() * quarter / 4).map_or(&[][..], |&name| iri(name)));
    let shared = &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()];
    let key = |iri: &[u8]| match iri.strip_prefix(shared) {
        Some(rest) => u64::from_be_bytes(std::array::from_fn(|at| {
            rest.get(at).copied().unwrap_or(if at == rest.len() { b'>' } else { 0 })
        })),
        None if compare_iris(iri, &[shared, &[0]].concat()).is_lt() => 0,
        None => u64::MAX,
    };
    let mut keyed: Vec<(u64, Term)> = names.par_iter().map(|&name| (key(iri(name)), name)).collect();
    keyed.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| compare_iris(iri(a.1), iri(b.1))));
    keyed.into_par_iter().map(|(_, name)| name).collect()
}

pub(crate) fn compare_iris(a: &[u8], b: &[u8]) -> std::cmp::Ordering {
    let common = a.len().min(b.len());
    let closed = |iri| <&[u8]>::into_iter(iri).skip(common).chain(b">");
    a[..common].cmp(&b[..common]).then_with(|| closed(a).cmp(closed(b)))
}

#[cfg(test)]
mod tests {
    use elkhorn_model::Kind;

    use super::*;

    #[test]
    fn names_sort_as_they_do_in_brackets() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let terms = Terms::default();
            let mut iri = || {
                ["aaaa", "aaa", ""][rng.usize(..5).saturating_sub(2)].to_string()
                    + &(0..rng.usize(..12)).map(|_| ['1', '>', 'a'][rng.usize(..3)]).collect::<String>()
            };
            let names: Vec<Term> = (0..20).map(|_| terms.name(Kind::Class, &iri())).collect();
            assert!(by_iri(&terms, &names).iter().map(|&name| format!("<{}>", terms.text(name))).is_sorted());
        }
    }
}
