//! Decodes the bytes of a picture file.

use super::Picture;
use image::ImageFormat;

impl Picture {
    /// A PNG, JPEG or BMP, told by its content. The error is a reason, to follow the file's name.
    ///
    /// An EXIF orientation is ignored, as it is by the tools that lay out texture coordinates.
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        let format = match image::guess_format(bytes) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp)) => format,
            Ok(other) => {
                let name = format!("{other:?}").to_uppercase();
                return Err(format!(
                    "it is a {name} picture; save it as PNG, JPEG or BMP"
                ));
            }
            Err(_) => return Err("it is not a PNG, JPEG or BMP picture".into()),
        };
        let image = image::load_from_memory_with_format(bytes, format);
        let image = image.map_err(|error| error.to_string())?;
        Ok(Self::new(image.into_rgba8()))
    }
}
