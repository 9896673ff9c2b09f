//! Cuts a font down to the characters that a document uses.

use super::{fonts::FONTS, printed::failed};
use crate::error::Result;
use printpdf::{ParsedFont, PdfFont};
use std::collections::BTreeMap;
use subsetter::{GlyphRemapper, subset};

/// The part of `FONTS[font]` that a PDF embeds. `used` gives each character's glyph in the whole font.
pub fn embedded(font: usize, used: &BTreeMap<char, u16>) -> Result<PdfFont> {
    let mut glyphs = GlyphRemapper::new();
    let renumbered = used.iter().map(|(c, id)| (u32::from(*c), glyphs.remap(*id))).collect();
    let bytes = subset(FONTS[font].data, 0, &glyphs).map_err(failed)?;
    let mut parsed = ParsedFont::from_bytes(&bytes, 0, &mut Vec::new()).ok_or_else(|| failed(FONTS[font].name))?;
    // The subset has no character map of its own; a PDF names glyphs by number.
    parsed.codepoint_to_glyph = renumbered;
    Ok(PdfFont::new(parsed))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::page::fonts::glyph;
    use ttf_parser::{Face, GlyphId};

    #[test]
    fn a_subset_draws_each_character_as_the_whole_font_does() {
        let characters: Vec<char> = "Aé 5−±≤µ喆堃𝔸".chars().chain(('\u{4E00}'..='\u{9FA5}').step_by(7)).collect();
        for (font, whole) in FONTS.iter().enumerate() {
            let glyphs = characters.iter().map(|c| (*c, glyph(*c).unwrap()));
            let used: BTreeMap<_, _> = glyphs.filter(|(_, one)| one.font == font).map(|(c, one)| (c, one.id)).collect();
            assert!(used.len() > 3);
            let parsed = embedded(font, &used).unwrap().parsed_font;
            let cut = Face::parse(&parsed.original_bytes, 0).unwrap();
            let shape = |face: &Face, id| (face.glyph_bounding_box(GlyphId(id)), face.glyph_hor_advance(GlyphId(id)));
            for (c, old) in used {
                assert_eq!(shape(&cut, parsed.codepoint_to_glyph[&u32::from(c)]), shape(&whole.face, old), "{c}");
            }
        }
    }
}
