//! The two faces, which are compiled in: one for Chinese and Latin, and one for the signs that the first lacks.
//!
//! A PDF shows a missing glyph as a blank, so that −5 would read as 5. Here no character goes unprinted.

use crate::model::Text;
use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    sync::LazyLock,
};
use ttf_parser::Face;

/// Places in `FONTS`.
const DROID: usize = 0;
const DEJAVU: usize = 1;
/// Signs that DejaVu is tried first for, since it draws them to match the digits beside them.
const DEJAVU_SIGNS: &str = "±×÷°≤≥·²³¹φ→√△";

pub(super) struct Font {
    pub name: &'static str,
    pub data: &'static [u8],
    pub face: Face<'static>,
}

pub(super) static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
    let droid = mupdf_fonts_droid::cjk_font(0, false).expect("the crate has its font").data;
    let font = |name, data| Font { name, data, face: Face::parse(data, 0).expect("the compiled-in fonts are valid") };
    [font("DroidSansFallback", droid), font("DejaVuSans", dejavu::sans::regular())]
});

#[derive(Clone, Copy)]
pub(super) struct Glyph {
    /// Its font's place in `FONTS`.
    pub font: usize,
    pub id: u16,
    /// In ems.
    pub width: f32,
}

/// None if neither font can draw the character. Answers are remembered, since looking one up traces its outline.
pub(super) fn glyph(c: char) -> Option<Glyph> {
    static ASCII: LazyLock<Vec<Option<Glyph>>> = LazyLock::new(|| ('\0'..='~').map(look_up).collect());
    thread_local!(static KNOWN: RefCell<HashMap<char, Option<Glyph>>> = RefCell::default());

    match ASCII.get(c as usize) {
        Some(glyph) => *glyph,
        None => KNOWN.with_borrow_mut(|known| *known.entry(c).or_insert_with(|| look_up(c))),
    }
}

fn look_up(c: char) -> Option<Glyph> {
    if c.is_control() {
        return None;
    }
    let order = if DEJAVU_SIGNS.contains(c) { [DEJAVU, DROID] } else { [DROID, DEJAVU] };
    order.into_iter().find_map(|font| glyph_in(font, c))
}

fn glyph_in(font: usize, c: char) -> Option<Glyph> {
    let face = &FONTS[font].face;
    let id = face.glyph_index(c)?;
    let is_drawn = id.0 != 0 && (c.is_whitespace() || face.glyph_bounding_box(id).is_some());
    if !is_drawn {
        return None;
    }
    let width = f32::from(face.glyph_hor_advance(id)?) / f32::from(face.units_per_em());
    Some(Glyph { font, id: id.0, width })
}

fn code(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// The text with its code in place of each character that cannot be drawn. Those are added to `unprintable`.
pub(super) fn printable(text: &str, unprintable: &mut BTreeSet<char>) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c == '\t' {
            shown.push(' ');
        } else if glyph(c).is_some() {
            shown.push(c);
        } else {
            unprintable.insert(c);
            shown.push_str(&format!("[{}]", code(c)));
        }
    }
    shown
}

/// Tells the user which characters were printed as their codes. None if there are none.
pub fn warning(unprintable: &BTreeSet<char>) -> Option<Text> {
    if unprintable.is_empty() {
        return None;
    }
    Some(t!("report.unprintable", codes = Text::list(unprintable.iter().copied().map(code))))
}

/// A character's width in ems, as it will be printed.
pub(super) fn width(c: char) -> f32 {
    match glyph(c) {
        Some(glyph) => glyph.width,
        None => printable(&c.to_string(), &mut BTreeSet::new()).chars().map(width).sum(),
    }
}

/// The width of one line of text, in points.
pub fn measure(text: &str, size: f32) -> f32 {
    text.chars().map(width).sum::<f32>() * size
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_rare_names_have_glyphs_and_the_rest_show_their_code() {
        let mut unprintable = BTreeSet::new();
        assert_eq!(printable("−5 ×10⁻¹⁴ µm ✗ 喆堃", &mut unprintable), "−5 ×10⁻¹⁴ µm ✗ 喆堃");
        assert_eq!(printable("a\u{10FFFD}\u{7}", &mut unprintable), "a[U+10FFFD][U+0007]");
        assert_eq!(unprintable.len(), 2);
    }
}
