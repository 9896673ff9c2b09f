//! The catalogue of faults.
//!
//! To add one, write a function in the file of its law and name it in `CATALOGUE`. It picks at random among all that
//! it can be done to, before it imports anything; if the site has nothing fit, another site is built. It then edits
//! the site's rows, or enters them and acts on the project. Rows that it leaves unentered are imported after it.

mod counts;
mod cross;
mod design;
mod expected;
mod gaps;
mod limits;
mod news;
mod pairs;
mod parties;
mod remedies;
mod time;

use super::{outcome::Outcome, trial::Trial};
pub use expected::Expected;

pub struct Fault {
    /// The law of `docs/judging.md` that must catch it; `limits` for a plain limit; or `cross`, `gaps` or `pairs` for a
    /// cross check; `parties` for a spot check.
    pub law: &'static str,
    pub name: &'static str,
    pub inject: fn(&mut Trial) -> Outcome<Expected>,
}

macro_rules! catalogue {
    ($($law:ident: $($name:ident),+;)+) => {
        &[$($(Fault { law: stringify!($law), name: stringify!($name), inject: $law::$name }),+),+]
    };
}

pub const CATALOGUE: &[Fault] = catalogue! {
    // A plain limit or frequency.
    limits: points_out_of_limits, point_missing, weak_group, group_missing, tested_after_it_was_relied_on,
        fibre_off_design, heated_too_fast, cooled_too_fast, hold_too_short, dry_steam, gap_in_log, no_certificate,
        stale_dry_mix, design_value_missing, fibres_too_short, truck_load_off, cooling_hidden_by_a_false_ambient;
    // Bad news never drops out.
    news: weak_group_of_odd_size, weak_void_group, weak_specimens_under_a_strong_group_value, lone_weak_washout,
        point_far_out, bad_place_measured_again, wire_broken_in_a_single_strand, caked_dry_mix, failure_diluted,
        failure_corrected_away;
    // There is one design.
    design: readings_bring_their_own_design, dry_mix_of_a_lower_grade, need_corrected_down, volume_unlike_the_area,
        designed_cover_not_measured, built_to_another_locations_design, span_of_a_lower_grade_than_its_segments;
    // Time runs one way.
    time: steam_before_the_pour, steam_long_after_demoulding, stressed_on_the_wrong_side_of_the_steam,
        grouted_before_stressing, erected_before_the_pour, delivered_after_use, specimens_of_another_day,
        tested_before_cast, measured_before_the_pour, weather_of_another_day, dated_in_the_future,
        used_outside_calibration, grout_tested_early, stray_curing_reading, delivery_tested_before_it_was_made,
        lifted_before_demoulding, control_cubes_late_for_an_undated_step, jack_read_days_before_stressing,
        deck_steamed_too_soon_or_too_late, judged_before_the_steam, handled_in_the_steam, whole_before_its_parts,
        read_when_it_was_too_late, made_after_use_and_never_received, placed_before_it_was_mixed,
        contradiction_corrected_away;
    // What is counted is things, not rows.
    counts: one_thing_measured_twice, one_place_measured_again, shift_without_batches_or_tests;
    // A remedy answers for what it removed.
    remedies: retest_of_other_concrete, retest_never_made, rework_measured_too_little, bad_sensor_set_aside,
        fault_after_a_concession, fault_after_a_concession_on_the_whole, open_event_on_a_member, inspector_accepts,
        rejected_then_corrected, retest_of_another_lot, rework_answered_by_other_readings,
        retest_that_cannot_be_traced;
    // One ledger against another.
    cross: padded_with_unplaced_rows, all_measured_in_one_place, all_sampled_from_one_batch, failures_out_of_too_many,
        elongation_brings_its_own_design, design_asks_for_too_little, member_of_two_spans, dry_mix_too_small,
        delivery_reworked_after_use, reading_of_the_pour_retaken, jack_under_another_name,
        natural_cure_in_a_steamed_pool, weak_cubes_called_a_control_group, result_left_blank,
        weak_specimen_under_a_plain_mean, one_place_outvotes_another, tendons_under_other_names,
        designed_place_not_measured, design_values_that_do_not_fit, too_little_fibre_dosed,
        control_cubes_of_the_next_girder, delivery_inspected_after_use, control_cubes_tried_until_they_pass,
        bad_news_left_unlinked;
    // What no one record states.
    gaps: pour_broken_off_with_no_placings, late_steam_unaccounted_for, released_younger_than_its_cubes,
        moved_before_the_record_says, erected_on_untested_grout, reworked_with_no_new_concrete,
        open_event_on_a_delivery, bad_batch_said_to_be_discarded;
    // Two records of one thing.
    pairs: yield_above_tensile, dry_mix_of_an_unlisted_grade, fibre_of_no_delivery, moist_hours_that_had_not_passed,
        reworked_under_the_surfacing, certificate_denied_in_words, thin_layer_retested, bad_points_among_many_more;
    // The supervisor's records, which are judged apart.
    parties: failing_spot_check, weak_spot_group, count_filled_with_spot_checks, quota_not_met;
};
