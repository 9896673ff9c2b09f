//! Photos and logos, made upright and small enough to print. The record keeps the originals.

use crate::model::sha256;
use image::{DynamicImage, ImageDecoder, ImageReader, Limits, RgbImage, RgbaImage, codecs::jpeg::JpegEncoder};
use std::io::Cursor;

/// Enough for a photo of 50 megapixels.
const MOST_DECODED_BYTES: u64 = 160 << 20;
const JPEG_QUALITY: u8 = 85;

#[derive(Debug)]
pub struct Picture {
    /// Its name in a PDF. It comes from its bytes, so that a logo on every page is stored once.
    pub(super) id: String,
    pub(super) pixels_across: u32,
    pub(super) pixels_down: u32,
    pub(super) jpeg: Vec<u8>,
}

impl Picture {
    /// None unless it is a sound JPEG or PNG. Its longer side is brought down to `side` pixels.
    pub fn new(bytes: &[u8], side: u32) -> Option<Picture> {
        let image = on_white(&upright(bytes, side)?);
        let mut jpeg = Vec::new();
        JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(&image).ok()?;
        let id = format!("Picture{}", &sha256(&jpeg)[..16]);
        Some(Picture { id, pixels_across: image.width(), pixels_down: image.height(), jpeg })
    }

    /// Its width and height when it just fits this box.
    pub(in crate::report) fn fitted(&self, width: f32, height: f32) -> (f32, f32) {
        let across = self.pixels_across as f32;
        let down = self.pixels_down as f32;
        let scale = (width / across).min(height / down);
        (across * scale, down * scale)
    }
}

/// Decodes a picture, shrinks it, and turns it the way that its camera recorded.
fn upright(bytes: &[u8], side: u32) -> Option<RgbaImage> {
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.into_decoder().ok()?;
    let mut limits = Limits::default();
    limits.max_alloc = Some(MOST_DECODED_BYTES);
    limits.reserve(decoder.total_bytes()).ok()?;

    let orientation = decoder.orientation().ok()?;
    let mut image = DynamicImage::from_decoder(decoder).ok()?;
    if image.width().max(image.height()) > side {
        image = image.thumbnail(side, side);
    }
    image.apply_orientation(orientation);
    Some(image.into_rgba8())
}

/// A JPEG has no transparency, so what is clear becomes paper.
fn on_white(image: &RgbaImage) -> RgbImage {
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, cover] = image.get_pixel(x, y).0.map(u32::from);
        [red, green, blue].map(|part| (255 - (255 - part) * cover / 255) as u8).into()
    })
}
