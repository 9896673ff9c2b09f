//! The grades of the built-in rule packs, as plain data for `analysis`.

use crate::{
    analysis::numeric::grade::{DesignGrade, GradeLimits, Standard},
    model::{LotType, Test, Word},
    rules::{Registry, SubjectType, pack::Grade},
};
use rust_decimal::Decimal;

const STANDARDS: [Standard; 2] = [Standard::Girder, Standard::Deck];

/// The grades that a description may name.
pub(super) fn built_in() -> Vec<DesignGrade> {
    STANDARDS.into_iter().flat_map(grades_of).collect()
}

/// The test by which a standard judges tension.
pub(super) fn tension_test(standard: Standard) -> Test {
    match standard {
        Standard::Girder => Test::Tensile,
        Standard::Deck => Test::Flexural,
    }
}

/// A type of lot that the standard judges.
fn lot_type(standard: Standard) -> LotType {
    match standard {
        Standard::Girder => LotType::Girder,
        Standard::Deck => LotType::Deck,
    }
}

fn grades_of(standard: Standard) -> Vec<DesignGrade> {
    let listed = || Registry::built_in().grades(SubjectType::Lot(lot_type(standard)));
    let least_cube = listed().map(|(_, grade)| limit(grade, Test::Compressive).as_f64()).fold(f64::MAX, f64::min);
    let scatter_factor = scatter_factor(lot_type(standard));

    let mut grades = Vec::new();
    for (name, grade) in listed() {
        grades.extend(DesignGrade::new(GradeLimits {
            name,
            standard,
            cube: limit(grade, Test::Compressive).as_f64(),
            tension: limit(grade, tension_test(standard)).as_f64(),
            // From gigapascals, in decimals so that it is exact.
            modulus: (limit(grade, Test::Modulus) * Decimal::ONE_THOUSAND).as_f64(),
            least_cube,
            scatter_factor,
        }));
    }
    grades
}

/// A grade of concrete has its figure for each test under that test's id.
fn limit(grade: &Grade, test: Test) -> Decimal {
    grade[test.id()]
}

/// The factor on the cubes' deviation, in the rule that judges them. None if that rule takes no account of scatter.
fn scatter_factor(lot_type: LotType) -> Option<f64> {
    let rules = Registry::built_in().rules.iter().filter(|rule| rule.when.names(SubjectType::Lot(lot_type)));
    let mut on_cubes = rules.filter(|rule| rule.method.test() == Some(Test::Compressive));
    Some(on_cubes.find_map(|rule| rule.method.mean_factor())?.as_f64())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_grade_of_the_packs_has_its_design_strengths() {
        for standard in STANDARDS {
            let listed = Registry::built_in().grades(SubjectType::Lot(lot_type(standard)));
            assert_eq!(grades_of(standard).len(), listed.count());
        }
    }

    /// T/GDHS 003-2021 table 10, and GDJTG/T A01-2015 table 10.3.5-1.
    #[test]
    fn the_packs_figures_arrive_to_the_last_bit() {
        let all =
            |figure: fn(&GradeLimits) -> f64| built_in().iter().map(|one| figure(&one.limits)).collect::<Vec<_>>();
        assert_eq!(all(|of| of.tension), [6.2, 6.7, 7.2, 7.7, 8.3, 8.8, 9.3, 9.8, 22.0, 25.0, 28.0]);
        assert_eq!(all(|of| of.modulus)[7..], [45_000.0, 37_600.0, 40_700.0, 43_500.0]);
        assert_eq!(all(|of| of.least_cube)[7..9], [130.0, 120.0]);
        assert_eq!([LotType::Girder, LotType::Deck].map(scatter_factor), [None, Some(1.1)]);
    }
}
