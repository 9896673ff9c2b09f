//! Finds a log by its data: first a block of rows with a time and numbers, and only then the lines that explain it.

use crate::{
    intake::{
        layout::{
            block::{Block, CellShape, figures_only_count},
            columns,
            field::Field,
            header::Header,
            header_rows::HeaderRows,
            heading::Heading,
            kinds::{KindChoice, KindFit},
            options::LayoutContext,
            reason::ColumnReason,
            table::Table,
        },
        parse::{time, unit::Unit},
        source::SheetLine,
    },
    model::{Col, ledger::Kind},
};

/// No header has more rows than these.
const HEADER_ROWS: usize = 10;
/// No preamble has more blocks of its own than these, each with a time and a number.
const MOST_BLOCKS: usize = 12;

/// The first block that is a whole log and no summary of one; or else the longest of those that come nearest.
pub(super) fn find(head: &[SheetLine], context: &LayoutContext) -> Option<Header> {
    let blocks = Block::all(head);
    let mut logs = Vec::new();
    for block in blocks.iter().filter(|block| is_timed(block, head)).take(MOST_BLOCKS) {
        let header = explain(block, head, context);
        if header.lacks_only_lot() && !is_summary(block, head) {
            return Some(header);
        }
        logs.push((block, header));
    }

    // Of equals the last is taken, so they are searched from the end.
    let rank = |(block, header): &(&Block, Header)| {
        (!is_summary(block, head), header.lacks_only_lot(), rows_like(block, head).len())
    };
    logs.into_iter().rev().max_by_key(rank).map(|(_, header)| header)
}

/// Whether what was found is a log, or may be one once the user has been asked.
pub(super) fn is_plausible(header: &Header) -> bool {
    let has_time = header.plan.has(Col::At) || header.plan.has(Col::Date);
    let is_named = header.plan.score_by_headings() > 0;
    header.lacks_only_lot() || (has_time && (header.plan.has_doubt() || is_named))
}

/// Whether the block's first row has a time, if only as a spreadsheet's or a computer's bare number.
fn is_timed(block: &Block, head: &[SheetLine]) -> bool {
    let is_date = |index| time::parse(head[block.start].get(index)).is_some_and(|stamp| stamp.day.is_some());
    block.columns_of(CellShape::Time).next().is_some() || block.columns_of(CellShape::Number).any(is_date)
}

/// Whether the block is a few labelled lines, such as `Highest`, above a longer block of another shape.
fn is_summary(block: &Block, head: &[SheetLine]) -> bool {
    let opens_with_word = |line: &SheetLine| line.texts().next().is_some_and(|text| !text.contains(char::is_numeric));
    let rows = &head[block.start..block.end];
    let is_labelled = rows.iter().filter(|line| !line.is_blank()).all(opens_with_word);
    if rows.len() > HEADER_ROWS || (rows.len() > 1 && !is_labelled) {
        return false;
    }

    let rest = &head[block.end..];
    Block::all(rest).iter().any(|later| {
        let is_other = !later.columns_of(CellShape::Number).eq(block.columns_of(CellShape::Number));
        let mut between = rest[..later.start].iter().filter(|line| line.filled().count() >= 2 && !later.may_hold(line));
        let is_repeated = |line: &SheetLine| head[..block.start].iter().any(|above| above.texts().eq(line.texts()));
        let stands_apart = match between.next_back() {
            Some(heading) => !is_repeated(heading),
            None => is_labelled && rows.len() == 1,
        };
        is_timed(later, rest) && is_other && stands_apart && later.end - later.start > rows.len()
    })
}

fn rows_like<'a>(block: &Block, head: &'a [SheetLine]) -> Vec<&'a SheetLine> {
    head[block.start..].iter().filter(|line| block.is_like(line)).collect()
}

/// The block under whichever of the lines above it explain it best; or under none, if none can head it.
fn explain(block: &Block, head: &[SheetLine], context: &LayoutContext) -> Header {
    let rows = rows_like(block, head);
    let as_log = |mut table: Table| {
        table.sample(&rows);
        let preamble = table.read_preamble();
        let plan = columns::plan(Kind::Curing, &table.fields, "", &preamble, context);
        let missing = plan.missing(preamble.lot.is_some() || !context.options.lots.is_empty());
        Header::new(table, preamble, KindChoice { fit: KindFit { plan, missing }, rival: None })
    };

    let mut headers = Vec::new();
    for top in possible_tops(block, head) {
        let end = (top + 1..block.start).find(|at| block.may_hold(&head[*at])).unwrap_or(block.start);
        let rows = HeaderRows::over_data(top.checked_sub(1).map(|above| &head[above]), &head[top..end]);
        headers.push(as_log(Table::under(head, top, &rows)));
    }

    // The tops are listed upward, and of equals the last is taken.
    let best = headers.into_iter().filter(|header| heads(header, block)).max_by_key(|header| merit(header, block));
    best.unwrap_or_else(|| {
        let first = (0..block.start)
            .rev()
            .take_while(|at| head[*at].filled().count() >= 2 && block.may_hold(&head[*at]))
            .last();
        as_log(Table::unheaded(head, first.unwrap_or(block.start)))
    })
}

/// Where the header may begin, from the nearest line upward. It does not reach over another table's rows; nor, once
/// a line has named all the columns, over any gap or figure.
fn possible_tops(block: &Block, head: &[SheetLine]) -> Vec<usize> {
    let mut tops = Vec::new();
    let mut are_named = false;
    for at in (0..block.start).rev().filter(|at| !block.may_hold(&head[*at])) {
        let line = &head[at];
        let has = |shape| line.texts().any(|text| CellShape::of(text) == shape);
        // The time's column may have no heading, but a title stands in the first.
        let is_title = line.filled().count() == 1 && !line.get(0).is_empty();
        let is_title_block = are_named && line.texts().all(|text| text.contains([':', '：']));
        let is_gap = line.is_blank() || is_title || is_title_block || has(CellShape::Time);
        let is_other_row = has(CellShape::Number) && (has(CellShape::Time) || (are_named && !figures_only_count(line)));
        if tops.len() == HEADER_ROWS || is_other_row || (are_named && is_gap) {
            break;
        }
        if !is_gap {
            tops.push(at);
            are_named |= names_all(line, block);
        }
    }
    tops
}

/// Whether a line has a word over the block's time, and one that is no unit over each of its numbers but a first.
/// Beside such words, a channel's number is a name too.
fn names_all(line: &SheetLine, block: &Block) -> bool {
    let is_word = |index: usize| CellShape::of(line.get(index)) == CellShape::Word;
    let is_worded = |index: usize| index > 0 && is_word(index) && Unit::parse(line.get(index)).is_none();
    let is_numbered = |index: usize| line.get(index).parse::<u16>().is_ok();
    let has_words = block.columns_of(CellShape::Number).any(is_worded);
    let is_name = |index: usize| index == 0 || is_worded(index) || (has_words && is_numbered(index));
    block.columns_of(CellShape::Time).any(is_word) && block.columns_of(CellShape::Number).all(is_name)
}

/// Whether the lines head the block at all, and are not a preamble above data that has no header.
fn heads(header: &Header, block: &Block) -> bool {
    let is_headed = |index: usize| header.plan.fields.get(index).is_some_and(|field| field.is_headed());
    let is_labelled = header.lines.first().is_some_and(|line| line.get(0).ends_with([':', '：']));
    // A line of the preamble may stand right above the headings.
    let is_over_heading = |field: &Field| {
        let above = Heading::new(header.lines[0].get(field.index));
        field.reason == ColumnReason::Named && field.subheading.is_some() && !above.text.is_empty() && !above.is_known()
    };
    !header.plan.of(Col::At).any(is_over_heading)
        && block.columns_of(CellShape::Number).any(is_headed)
        && (!is_labelled || header.plan.score_by_headings() >= 2)
}

/// The better header has a heading over more of the numbers, but for a count in the first column; or explains more
/// columns; or names one outright.
fn merit(header: &Header, block: &Block) -> (usize, usize, bool) {
    let fields = &header.plan.fields;
    let is_headed = |index: &usize| *index > 0 && fields.get(*index).is_some_and(Field::is_headed);
    let names_one = fields.iter().any(|field| field.reason == ColumnReason::Named || field.heading.names_a_quantity());
    (block.columns_of(CellShape::Number).filter(is_headed).count(), header.plan.score_by_headings(), names_one)
}
