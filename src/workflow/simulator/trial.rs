//! One seed's site, its project, and the story of what was done to them.

use super::{
    dice::Dice,
    items::Limit,
    judged::{self, Judged},
    office::{Office, SUPERVISOR},
    outcome::{Outcome, ensure, needed},
    paper::{self, Row, Time, days, hours},
    site::{Cure, Group, Series, Site, Work},
};
use crate::model::{Col, RecordId, Remedy, Status, ledger::Kind};

pub struct Trial {
    pub dice: Dice,
    pub site: Site,
    pub office: Office,
    pub story: Vec<String>,
    /// What came up, for the count over all seeds.
    pub seen: Vec<String>,
}

/// Choosing what a fault or an episode is done to.
impl Trial {
    pub fn tell(&mut self, line: impl Into<String>) {
        self.story.push(line.into());
    }

    /// Puts this site in place of the last, which must not have been entered.
    pub fn begin(&mut self, site: Site) {
        let lots = Vec::from_iter(site.works.iter().map(|work| format!("{} {:?}", work.id, work.form)));
        self.story = vec![format!("{} ({})", lots.join(", "), site.traits.join(", "))];
        self.seen = site.works.iter().map(|work| format!("{:?}", work.form)).collect();
        self.seen.extend(site.traits.iter().map(|one| (*one).to_owned()));
        // Often weeks late.
        self.office.now = site.finished() + days(self.dice.choose(&[1, 2, 45]));
        self.site = site;
    }

    pub fn pick_work(&mut self, is_fit: impl Fn(&Work) -> bool) -> Outcome<Work> {
        let work = needed(self.dice.pick(self.site.works.iter().filter(|work| is_fit(work))))?.clone();
        self.tell(format!("on {}", work.id));
        Ok(work)
    }

    /// The series is not picked again.
    pub fn pick_series(&mut self, is_fit: impl Fn(&Series) -> bool) -> Outcome<Series> {
        let series = needed(self.dice.pick(self.site.series.iter().filter(|series| is_fit(series))))?.clone();
        self.site.use_up(&series);
        self.tell(format!("on the {} of {}, {} points", series.item.id, series.subject, series.points));
        Ok(series)
    }

    /// A series that has a limit, and can be measured when the work is done.
    pub fn pick_lasting_series(&mut self) -> Outcome<Series> {
        self.pick_series(|series| series.item.can_be_measured_again() && series.item.limit != Limit::Unbound)
    }

    pub fn pick_group(&mut self, is_fit: impl Fn(&Group) -> bool) -> Outcome<Group> {
        let group = needed(self.dice.pick(self.site.groups.iter().filter(|group| is_fit(group))))?.clone();
        self.tell(format!("on {} of {}, {} for {}", group.id, group.lot, group.test, group.purpose));
        Ok(group)
    }

    pub fn pick_cure(&mut self, is_fit: impl Fn(&Cure) -> bool) -> Outcome<Cure> {
        let cure = needed(self.dice.pick(self.site.cures.iter().filter(|cure| is_fit(cure))))?.clone();
        self.tell(format!("on the cure of {:?} at {} °C, sensors {:?}", cure.lots, cure.setpoint, cure.sensors));
        Ok(cure)
    }

    /// A lot that has rows like these.
    pub fn pick_work_with(&mut self, is_wanted: impl Fn(&Row) -> bool) -> Outcome<Work> {
        let rows = self.site.copies(is_wanted);
        self.pick_work(|work| rows.iter().any(|row| row.names(Col::Lot, &work.id)))
    }
}

/// What a site does.
impl Trial {
    /// Lets time go by, and returns an hour in it that is clear of the days on either side.
    pub fn wait(&mut self) -> Time {
        self.office.now += days(3);
        self.office.now - hours(36)
    }

    /// Imports what is new. A site's first rows may come in two lots of files, and the second may repeat the first.
    pub fn enter(&mut self) -> Outcome {
        let is_first = !self.site.rows.iter().any(|row| row.is_entered);
        if is_first && self.dice.one_in(6) {
            // The readings of one item stay together, since their order in a file is part of their identity.
            let parity = self.dice.below(2);
            self.import(|row| match row.kind {
                Kind::Measurements => row.text(Col::Item).len() % 2 == parity,
                Kind::Specimens => row.text(Col::Test).len() % 2 == parity,
                Kind::Curing => row.text(Col::Sensor) == "T2",
                _ => true,
            })?;
            self.seen.push("several imports".to_owned());
            if self.dice.one_in(2) {
                return self.import(|_| true);
            }
        }
        self.import(|row| !row.is_entered)
    }

    /// Imports these rows, in any order.
    pub fn import(&mut self, is_wanted: impl Fn(&Row) -> bool) -> Outcome {
        let mut rows: Vec<&Row> = self.site.rows.iter().filter(|row| is_wanted(row)).collect();
        if rows.is_empty() {
            return Ok(());
        }
        if self.dice.one_in(2) {
            self.dice.shuffle(&mut rows);
        }
        let mut files = paper::files(&rows, &self.site.habits);
        self.dice.shuffle(&mut files);
        self.story.push(format!("import {} rows", rows.len()));
        self.office.import(files)?;

        for row in self.site.rows_where(is_wanted) {
            row.is_entered = true;
        }
        Ok(())
    }

    /// Puts the first so many readings of a series out of limits, before they are entered.
    pub fn spoil(&mut self, series: &Series, count: usize) {
        for row in self.site.rows_where(|row| series.has(row)).into_iter().take(count) {
            row.set(Col::Value, series.item.bad(&mut self.dice));
        }
    }

    /// Measures the first so many places of a series again, some days on, and enters what was read.
    pub fn measure_again(&mut self, series: &Series, count: usize, is_good: bool) -> Outcome {
        let at = self.wait();
        for row in self.site.copies(|row| series.has(row)).into_iter().take(count) {
            let value = if is_good { series.item.good(&mut self.dice) } else { series.item.bad(&mut self.dice) };
            self.tell(format!("{} {} {} reads {value}", series.subject, series.item.id, row.text(Col::Location)));
            self.site.rows.push(row.with(Col::Value, value).dated(Col::At, at));
        }
        self.enter()
    }

    /// Opens a non-conformance and resolves it. Returns its number.
    pub fn remedy(&mut self, lot: &str, check: &str, remedy: Remedy, records: &[RecordId]) -> Outcome<i64> {
        self.tell(format!("{remedy:?} of {check} on {lot}"));
        let number = self.office.open_ncr(lot, Some(check))?;
        self.office.resolve(number, remedy, records)?;
        Ok(number)
    }
}

/// What must come of it.
impl Trial {
    /// Judges everything, and holds that every record is accounted for.
    pub fn judge(&self) -> Outcome<Judged> {
        let judged = Judged::now(&self.office)?;
        judged.accounts_for_every_record(&self.office)?;
        Ok(judged)
    }

    /// Every lot passes, and wants nothing but its releases.
    pub fn all_is_well(&self) -> Outcome<Judged> {
        let judged = self.judge()?;
        for Work { id, .. } in &self.site.works {
            let assessment = judged.of(id);
            let objections = self.office.objections(assessment, SUPERVISOR)?;
            ensure(objections.is_empty(), || format!("honest {id} is held up: {}", objections[0].en))?;
            let is_clear = assessment.verdict == Status::Pass && !judged.has_check(id, "records.unjudged");
            ensure(is_clear, || format!("honest {id} is doubted: {}", judged::concerns(assessment)))?;
        }
        Ok(judged)
    }

    /// Neither this lot or delivery passes, nor any lot that rests on it, and none of those could be accepted.
    pub fn is_held(&self, judged: &Judged, subject: &str) -> Outcome {
        for lot in self.site.resting_on(subject) {
            let assessment = judged.of(&lot);
            ensure(assessment.verdict != Status::Pass, || format!("{lot} passes. {}", judged::concerns(assessment)))?;
            let objections = self.office.objections(assessment, SUPERVISOR)?;
            ensure(!objections.is_empty(), || format!("{lot} could be accepted"))?;
        }
        Ok(())
    }
}
