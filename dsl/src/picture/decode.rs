//! Decodes the bytes of a picture file.

use super::Picture;
use crate::limits::MAX_PICTURE_PIXELS;
use image::{DynamicImage, ImageFormat, ImageReader};
use std::io::Cursor;

/// What the densest of the formats reaches: a PNG of one bit a pixel, deflated 1032 to 1.
const MAX_PIXELS_PER_BYTE: u64 = 8 * 1032;

impl Picture {
    /// As [`decode`], with eight bits a channel.
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        Ok(Self::new(decode(bytes)?.into_rgba8()))
    }
}

/// A PNG, JPEG or BMP, told by its content. The error is a reason, to follow the file's name.
///
/// An EXIF orientation is ignored, as it is by the tools that lay out texture coordinates.
pub fn decode(bytes: &[u8]) -> Result<DynamicImage, String> {
    let format = match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp)) => format,
        Ok(other) => {
            let name = format!("{other:?}").to_uppercase();
            return Err(format!("its format is {name}; save it as PNG, JPEG or BMP"));
        }
        Err(_) => return Err("it is not a PNG, JPEG or BMP picture".into()),
    };
    if format == ImageFormat::Jpeg && !has_jpeg_end(bytes) {
        return Err("it is cut short".into());
    }
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);
    let (width, height) = reader()
        .into_dimensions()
        .map_err(|error| error.to_string())?;
    let (pixels, length) = (u64::from(width) * u64::from(height), bytes.len() as u64);
    if !(1..=length * MAX_PIXELS_PER_BYTE).contains(&pixels) {
        return Err(format!(
            "its {length} bytes cannot hold the {width}x{height} pixels that it states"
        ));
    }
    if pixels > MAX_PICTURE_PIXELS {
        let side = MAX_PICTURE_PIXELS.isqrt();
        return Err(format!(
            "it is {width}x{height}, and a picture has at most the pixels of {side}x{side}"
        ));
    }
    reader().decode().map_err(|error| error.to_string())
}

/// The decoder would fill what is missing with grey, and say nothing.
fn has_jpeg_end(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|marker| marker == [0xff, 0xd9])
}
