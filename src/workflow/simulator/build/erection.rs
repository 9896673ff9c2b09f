//! A span of two members, and the bridge that it may be (JTG F80/1-2017 8.7.2, 8.2.2).

use super::{
    clerk::{Clerk, on},
    prestress,
    yard::{self, Grade},
};
use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        items,
        paper::{Row, Time, days, hours},
        site::{Form, Work},
    },
};

const SPAN: &str = "A1";
const BRIDGE: &str = "BR";
const SPAN_MM: u32 = 25_000;
const BEARINGS: usize = 4;

pub fn erect(clerk: &mut Clerk, last: Form, day: Time) {
    let form = if last.is_span() { last } else { clerk.dice.choose(&[Form::SpanOfGirders, Form::SpanOfSegments]) };
    let members = match form {
        Form::SpanOfSegments => Form::Segment,
        _ => clerk.dice.choose(&[Form::PreTensioned, Form::PostTensioned]),
    };
    let grade = yard::cast(clerk, members, 2, day);
    let erected = clerk.site.finished() + days(2);
    let poured = clerk.site.works[0].poured;

    let span = Work { id: SPAN.to_owned(), form, poured };
    clerk.lot(&span, Row::new(Kind::Lots).with(Col::Type, "span").with(Col::Members, "G1;G2"));
    clerk.design(SPAN, "span.length", SPAN_MM);
    clerk.design(SPAN, "bearing.count", BEARINGS);
    let start = on(SPAN, erected);
    clerk.confirm(&start, &["erection.basic", "erection.appearance"]);
    clerk.measure(&start, items::BEARING_OFFSET, BEARINGS);
    if form == Form::SpanOfGirders {
        clerk.measure_each(&start, &[(items::TOP_LEVEL, 5), (items::GIRDER_STEP, 1)]);
    } else {
        join(clerk, &span, grade, erected);
    }

    if last == Form::Bridge {
        let opened = on(BRIDGE, clerk.site.finished() + days(5));
        let bridge = Work { id: BRIDGE.to_owned(), form: last, poured };
        clerk.lot(&bridge, Row::new(Kind::Lots).with(Col::Type, "bridge").with(Col::Members, SPAN));
        clerk.design(BRIDGE, "span.length", SPAN_MM);
        clerk.confirm(&opened, &["bridge.basic", "bridge.appearance"]);
        clerk.measure_each(&opened, &items::BRIDGE);
    }
}

/// Segments are glued, and stressed as one. The strand and the epoxy come long after the segments were poured.
fn join(clerk: &mut Clerk, span: &Work, grade: Grade, erected: Time) {
    clerk.delivery("STRAND", "strand", "", erected + days(7));
    clerk.delivery("EPOXY", "epoxy", "", erected + days(7));
    clerk.site.lot_row(SPAN).set(Col::Deliveries, "STRAND;EPOXY");
    clerk.site.lot_row(SPAN).set(Col::Grade, grade.name);
    clerk.design(SPAN, "joint.count", 1);
    clerk.measure_each(&on(SPAN, erected), &items::ASSEMBLY);

    let specimens = Row::new(Kind::Specimens).with(Col::Lot, SPAN).dated(Col::CastAt, span.poured);
    grade.test_for_tensioning(clerk, &specimens.dated(Col::TestedAt, erected));
    let tendons = clerk.dice.within(2..=4) as usize;
    prestress::post_tension(clerk, SPAN, tendons, span.poured, erected + hours(26));
}
