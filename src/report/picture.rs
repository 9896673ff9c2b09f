//! Photos and logos, made upright and small enough to print. The record keeps the originals.

use crate::model::sha256;
use image::{DynamicImage, ImageDecoder, ImageReader, Limits, RgbImage, codecs::jpeg::JpegEncoder};
use std::io::Cursor;

/// Enough for a photo of 50 megapixels.
const MOST_DECODED_BYTES: u64 = 160 << 20;

#[derive(Debug)]
pub struct Picture {
    pub(super) id: String,
    pub(super) pixels: (u32, u32),
    pub(super) jpeg: Vec<u8>,
}

impl Picture {
    /// None unless it is a sound JPEG or PNG. Its longer side is brought down to `side` pixels.
    pub fn new(bytes: &[u8], side: u32) -> Option<Picture> {
        let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.into_decoder().ok()?;
        let mut limits = Limits::default();
        limits.max_alloc = Some(MOST_DECODED_BYTES);
        limits.reserve(decoder.total_bytes()).ok()?;
        let turn = decoder.orientation().ok()?;
        let whole = DynamicImage::from_decoder(decoder).ok()?;
        let mut small = if whole.width().max(whole.height()) > side { whole.thumbnail(side, side) } else { whole };
        small.apply_orientation(turn);
        let small = small.into_rgba8();
        let on_white = RgbImage::from_fn(small.width(), small.height(), |x, y| {
            let [red, green, blue, cover] = small.get_pixel(x, y).0.map(u32::from);
            [red, green, blue].map(|part| (255 - (255 - part) * cover / 255) as u8).into()
        });
        let mut jpeg = Vec::new();
        JpegEncoder::new_with_quality(&mut jpeg, 85).encode_image(&on_white).ok()?;
        Some(Picture { id: format!("Picture{}", &sha256(&jpeg)[..16]), pixels: on_white.dimensions(), jpeg })
    }

    /// Its size when it just fits this box.
    pub(super) fn fitted(&self, width: f32, height: f32) -> (f32, f32) {
        let (across, down) = (self.pixels.0 as f32, self.pixels.1 as f32);
        let scale = (width / across).min(height / down);
        (across * scale, down * scale)
    }
}
