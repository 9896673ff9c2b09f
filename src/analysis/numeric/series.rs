//! The statistics of a series of specimens, and its tensile class (T/GDHS 003-2021 4.1.9).

use super::basic::{Xy, interpolate, mean};

/// Fewer specimens than this give no characteristic value.
pub const LEAST_SPECIMENS: usize = 6;

/// Student's t at 95 %, one-sided, by degrees of freedom. Between two rows the line errs on the high side.
#[rustfmt::skip]
const STUDENT: [Xy; 14] = [
    (5.0, 2.015), (6.0, 1.943), (7.0, 1.895), (8.0, 1.860), (9.0, 1.833), (10.0, 1.812), (11.0, 1.796),
    (12.0, 1.782), (15.0, 1.753), (20.0, 1.725), (25.0, 1.708), (30.0, 1.697), (60.0, 1.671), (120.0, 1.658),
];

#[derive(Clone, Copy)]
pub struct SeriesStatistics {
    pub mean: f64,
    /// None for one value.
    pub deviation: Option<f64>,
    /// The 5 % fractile. None for too few specimens, or for so much scatter that it is not above zero.
    pub characteristic: Option<f64>,
}

/// How many deviations the fractile lies under the mean. The root allows for the mean being an estimate too.
pub fn fractile_factor(count: usize) -> f64 {
    interpolate(&STUDENT, count as f64 - 1.0) * (1.0 + 1.0 / count as f64).sqrt()
}

impl SeriesStatistics {
    pub fn of(values: &[f64]) -> SeriesStatistics {
        let count = values.len();
        let mean = mean(values.iter().copied());
        if count < 2 {
            return SeriesStatistics { mean, deviation: None, characteristic: None };
        }

        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let deviation = (squares / (count - 1) as f64).sqrt();
        let fractile = mean - fractile_factor(count) * deviation;
        let has_fractile = count >= LEAST_SPECIMENS && fractile > 0.0;
        SeriesStatistics { mean, deviation: Some(deviation), characteristic: has_fractile.then_some(fractile) }
    }

    /// The statistics of one figure of each specimen.
    pub fn over<T>(specimens: &[T], figure: impl Fn(&T) -> f64) -> SeriesStatistics {
        SeriesStatistics::of(&specimens.iter().map(figure).collect::<Vec<_>>())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TensileClass {
    /// It softens.
    T1,
    /// Its mean hardens, and its fractile softens.
    T2,
    /// It hardens.
    T3,
}

impl TensileClass {
    /// The class by table 4; None unless both have a characteristic value. The table has no row for a mean that
    /// softens with a fractile that hardens, which is taken as T1.
    pub fn of(strength: SeriesStatistics, limit: SeriesStatistics, k_global: f64) -> Option<TensileClass> {
        let fractile_hardens = hardens(strength.characteristic?, limit.characteristic?, k_global);
        Some(if !hardens(strength.mean, limit.mean, k_global) {
            TensileClass::T1
        } else if fractile_hardens {
            TensileClass::T3
        } else {
            TensileClass::T2
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            TensileClass::T1 => "T1",
            TensileClass::T2 => "T2",
            TensileClass::T3 => "T3",
        }
    }
}

/// Whether the post-cracking strength reaches the elastic limit. Equality holds, whatever the division's last bit.
pub fn hardens(strength: f64, limit: f64, k_global: f64) -> bool {
    strength / k_global >= limit - 1e-9
}

#[cfg(test)]
mod tests {
    use super::*;

    /// S = √(4 ÷ 5), and 10 − 2.015 × √(7/6) × 0.8944 = 8.053.
    #[test]
    fn the_fractile_needs_six_specimens() {
        let values = [9.0, 9.0, 10.0, 10.0, 11.0, 11.0];
        assert!((SeriesStatistics::of(&values).characteristic.unwrap() - 8.053).abs() < 1e-3);
        assert_eq!(SeriesStatistics::of(&values[..5]).characteristic, None);
    }

    #[test]
    fn each_row_of_table_4_holds_from_its_limit() {
        let of = |mean, fractile| SeriesStatistics { mean, deviation: None, characteristic: Some(fractile) };
        let class = |mean, fractile| TensileClass::of(of(mean, fractile), of(8.0, 6.0), 1.25).unwrap();
        assert_eq!(
            [class(9.9, 7.4), class(9.9, 7.5), class(10.0, 7.4), class(10.0, 7.5)],
            [TensileClass::T1, TensileClass::T1, TensileClass::T2, TensileClass::T3]
        );
    }
}
