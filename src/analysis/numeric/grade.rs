//! The strengths that the two standards design with, and how far tested concrete reaches them.

use super::series::SeriesStatistics;

/// Which of the two standards a grade or a method belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// T/GDHS 003-2021.
    Girder,
    /// GDJTG/T A01-2015.
    Deck,
}

/// What the rule packs hold a lot of one grade to. The caller reads these from the packs.
#[derive(Clone, Copy, Debug)]
pub struct GradeLimits {
    pub name: &'static str,
    pub standard: Standard,
    /// f_cu,k.
    pub cube: f64,
    /// What the test of tension must reach: a girder's is direct, and a deck's is in bending.
    pub tension: f64,
    pub modulus: f64,
    /// The cube strength of the lowest grade of its standard.
    pub least_cube: f64,
    /// The cubes' mean less this many deviations must reach the grade. None where only each group must.
    pub scatter_factor: Option<f64>,
}

/// The strengths of one grade that only design uses, and that no pack therefore has.
struct DesignStrengths {
    grade: &'static str,
    f_cd: f64,
    /// None for a girder, which is designed with the f_tk that it is tested against.
    f_td: Option<f64>,
}

/// T/GDHS 003-2021 4.1.4; GDJTG/T A01-2015 3.1.12 and 3.1.13.
const DESIGN_STRENGTHS: [DesignStrengths; 11] = [
    DesignStrengths { grade: "UC130", f_cd: 62.5, f_td: None },
    DesignStrengths { grade: "UC140", f_cd: 67.5, f_td: None },
    DesignStrengths { grade: "UC150", f_cd: 72.5, f_td: None },
    DesignStrengths { grade: "UC160", f_cd: 77.2, f_td: None },
    DesignStrengths { grade: "UC170", f_cd: 82.5, f_td: None },
    DesignStrengths { grade: "UC180", f_cd: 86.2, f_td: None },
    DesignStrengths { grade: "UC190", f_cd: 92.2, f_td: None },
    DesignStrengths { grade: "UC200", f_cd: 95.5, f_td: None },
    DesignStrengths { grade: "STC22", f_cd: 53.4, f_td: Some(7.0) },
    DesignStrengths { grade: "STC25", f_cd: 62.3, f_td: Some(8.0) },
    DesignStrengths { grade: "STC28", f_cd: 71.2, f_td: Some(9.0) },
];

/// A grade with everything that a method needs to know of it.
#[derive(Clone, Copy, Debug)]
pub struct DesignGrade {
    pub limits: GradeLimits,
    /// f_cd.
    pub compressive: f64,
    /// f_tk of a girder's concrete; f_td of a deck's.
    pub tensile: f64,
}

impl DesignGrade {
    /// None for a grade whose design strengths are not known.
    pub fn new(limits: GradeLimits) -> Option<DesignGrade> {
        let strengths = DESIGN_STRENGTHS.iter().find(|strengths| strengths.grade == limits.name)?;
        Some(DesignGrade { limits, compressive: strengths.f_cd, tensile: strengths.f_td.unwrap_or(limits.tension) })
    }
}

/// What tests found the concrete to be. None is what was not tested.
#[derive(Clone, Copy)]
pub struct MeasuredStrength {
    pub cube: f64,
    pub tension: Option<f64>,
    pub modulus: Option<f64>,
}

/// The share of each design property that the concrete has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shares {
    pub compression: f64,
    pub tension: f64,
    pub modulus: f64,
}

impl Shares {
    /// Concrete that is all that the design takes it for.
    pub const DESIGN: Shares = Shares { compression: 1.0, tension: 1.0, modulus: 1.0 };

    /// Concrete of which only the cubes' share is known: tension follows in proportion, and the modulus as the root
    /// (A01 3.1.17).
    pub fn following_cubes(compression: f64) -> Shares {
        Shares { compression, tension: compression, modulus: compression.sqrt() }
    }
}

impl GradeLimits {
    /// A few groups cannot establish a higher fractile than the grade's, so no share is above one.
    pub fn shares(self, measured: MeasuredStrength) -> Shares {
        let mut shares = Shares::following_cubes((measured.cube / self.cube).min(1.0));
        if let Some(tension) = measured.tension {
            shares.tension = (tension / self.tension).min(1.0);
        }
        if let Some(modulus) = measured.modulus {
            shares.modulus = (modulus / self.modulus).min(1.0);
        }
        shares
    }

    /// The cube strength that these groups show: the lowest, or less if their scatter counts. None for no groups.
    pub fn cube_shown_by(self, groups: &[f64]) -> Option<f64> {
        let least = lowest(groups)?;
        let cubes = SeriesStatistics::of(groups);
        match (self.scatter_factor, cubes.deviation) {
            (Some(factor), Some(deviation)) => Some((cubes.mean - factor * deviation).min(least)),
            _ => Some(least),
        }
    }
}

/// The lowest of some groups' values. None for no groups.
pub fn lowest(groups: &[f64]) -> Option<f64> {
    groups.iter().copied().reduce(f64::min)
}
