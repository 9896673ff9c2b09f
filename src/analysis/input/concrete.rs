//! What a description says once for all its methods: the grade, the importance factor and `[measured]`.

use super::{
    description::Keys,
    ranges::{COMPRESSIVE, MODULUS, TENSILE},
};
use crate::{
    analysis::numeric::grade::{DesignGrade, MeasuredStrength, Standard},
    model::text::match_key,
};

/// γ_0, where the description gives none.
const USUAL_IMPORTANCE: f64 = 1.1;

/// What every method of a description is designed with.
#[derive(Clone, Copy)]
pub struct DesignBasis {
    /// A stand-in where the description names none; no method that reads it is then worked.
    pub grade: DesignGrade,
    importance: f64,
}

impl DesignBasis {
    /// A demand at the ultimate state, with the importance factor.
    pub fn factored(self, demand: Option<f64>) -> Option<f64> {
        demand.map(|demand| demand * self.importance)
    }
}

pub struct DescribedConcrete {
    /// None where it has only the papers' methods, which state their own strengths.
    pub grade: Option<DesignGrade>,
    pub basis: DesignBasis,
    /// `[measured]`, as from cores. None if the description has no such table.
    pub measured: Option<MeasuredStrength>,
}

/// `standards` are those of the methods that the description has; `has_lot` if a lot's strength is to be used.
pub fn read(keys: &mut Keys, grades: &[DesignGrade], standards: &[Standard], has_lot: bool) -> DescribedConcrete {
    let grade = keys.text("grade").and_then(|name| named(grades, name));
    let fits = |grade: &DesignGrade| standards.iter().all(|standard| *standard == grade.limits.standard);
    let needs_grade = has_lot || keys.has("grade") || keys.has("measured") || !standards.is_empty();
    if standards.contains(&Standard::Girder) && standards.contains(&Standard::Deck) {
        keys.report_problem("grade", t!("analysis.girder_and_deck"));
    } else if needs_grade && !grade.as_ref().is_some_and(fits) {
        keys.report_not_one_of("grade", grades.iter().filter(|grade| fits(grade)).map(|grade| grade.limits.name));
    }

    let importance = keys.number_or("importance", t!("analysis.importance"), USUAL_IMPORTANCE, 1.0..=1.5);
    let basis = DesignBasis { grade: grade.unwrap_or(grades[0]), importance };

    let measured = keys.table("measured", |keys| measured(keys, basis.grade.limits.standard));
    keys.require(!(has_lot && measured.is_some()), "measured", t!("analysis.one_of_two", other = "--lot"));
    DescribedConcrete { grade, basis, measured }
}

fn named(grades: &[DesignGrade], name: &str) -> Option<DesignGrade> {
    grades.iter().copied().find(|grade| match_key(grade.limits.name) == match_key(name))
}

fn measured(keys: &mut Keys, standard: Standard) -> MeasuredStrength {
    let cube = keys.number("cube_mpa", t!("analysis.cube"), COMPRESSIVE);
    let tension = match standard {
        Standard::Girder => keys.optional("tensile_mpa", t!("analysis.tensile"), TENSILE),
        Standard::Deck => keys.optional("flexural_mpa", t!("analysis.flexural"), 1.0..=100.0),
    };
    let modulus = keys.optional("modulus_gpa", t!("analysis.modulus"), MODULUS);
    MeasuredStrength { cube, tension, modulus }
}
