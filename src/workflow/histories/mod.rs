//! Seeded random histories of one small lot, each step held against a model that knows nothing of the rules.
//!
//! 1. A project is made in which the lot lacks only its stud heights and the release of their stage (`site`).
//! 2. Each history starts from a copy of it, and draws its steps from its seed (`script`).
//! 3. The model says whether a step is refused, writes or changes nothing (`ideal`), and the product must do the same.
//! 4. After each step, both must agree on the readings in force and on the status of their check.
//! 5. At the end the journal must verify.

mod accounts;
mod ideal;
mod live;
mod script;
mod site;

use ideal::{Effect, IdealLot};
use script::Dice;
use site::Site;
use std::collections::BTreeSet;

const HISTORIES: u64 = 20;
const STEPS: usize = 14;

/// Plays one history. Returns what each kind of step came to, or the story up to the first disagreement.
fn play(template: &Site, seed: u64) -> Result<Vec<(&'static str, Effect)>, String> {
    let mut site = template.copy();
    let mut lot = IdealLot::default();
    let mut dice = Dice::new(seed);
    let mut story = format!("seed {seed}");
    let mut effects = Vec::new();

    for _ in 0..STEPS {
        let action = dice.next_action(&lot);
        let entries_before = site.entries();
        let result = site.perform(action, &lot);
        let expected = lot.apply(action);
        story += &format!("\n  {action:?}: expected {expected:?}, got {result:?}");

        let effect = match (result.is_ok(), site.entries() - entries_before) {
            (true, 1) => Effect::Written,
            (true, 0) => Effect::Unchanged,
            (false, 0) => Effect::Refused,
            (_, entries) => return Err(format!("{story}\nit added {entries} entries")),
        };
        if effect != expected {
            return Err(format!("{story}\nit was {effect:?}"));
        }
        let found = site.observe();
        let ideal = (lot.heights_in_force(), lot.status());
        if found != ideal {
            return Err(format!("{story}\nthe record has {found:?}, and the model {ideal:?}"));
        }
        effects.push((action.kind(), effect));
    }

    let faults = site.verify();
    if !faults.is_empty() {
        return Err(format!("{story}\nit does not verify: {faults:?}"));
    }
    Ok(effects)
}

#[test]
fn any_history_of_a_lot_agrees_with_a_simple_model() {
    let template = Site::new();
    let mut seen = BTreeSet::new();
    for seed in 0..HISTORIES {
        match play(&template, seed) {
            Ok(effects) => seen.extend(effects),
            Err(story) => panic!("{story}"),
        }
    }

    for kind in ["import", "log", "correct", "void", "open", "rework", "close", "release", "accept", "reopen"] {
        for effect in [Effect::Written, Effect::Refused] {
            assert!(seen.contains(&(kind, effect)), "no {kind} was ever {effect:?}");
        }
    }
    for kind in ["import again", "release"] {
        assert!(seen.contains(&(kind, Effect::Unchanged)), "no {kind} ever found nothing to do");
    }
}
