//! PNG, JPEG and BMP files.

use super::assert_as_clean;
use crate::support::{Folder, assert_has, draw};
use image::{ImageFormat, Rgb, RgbImage};
use png::{BitDepth, ColorType};
use rastrum_dsl::{CompileError, Compiled};
use std::io::Cursor;

/// The name says nothing of the format.
fn textured(file: &[u8]) -> Result<Compiled, CompileError> {
    let folder = Folder::new();
    folder.write("t.PNG", file);
    folder.compile(
        "display { size: (32, 32); format: rgb888 }\nplane { material { texture \"t.PNG\" } }",
    )
}

fn encoded(image: &RgbImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// Of two pixels side by side.
fn png(color: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette(&[170, 170, 170, 85, 85, 85]);
    }
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    file
}

#[test]
fn every_kind_of_png_and_a_bmp_give_the_same_pack() {
    let greys = RgbImage::from_fn(2, 1, |x, _| Rgb([85 << x; 3]));
    let clean = textured(&encoded(&greys, ImageFormat::Png)).unwrap();
    for file in [
        png(
            ColorType::Rgb,
            BitDepth::Sixteen,
            &[[85; 6], [170; 6]].concat(),
        ),
        png(ColorType::Grayscale, BitDepth::Sixteen, &[85, 85, 170, 170]),
        png(ColorType::Grayscale, BitDepth::Eight, &[85, 170]),
        png(ColorType::Grayscale, BitDepth::Two, &[0b0110_0000]),
        png(
            ColorType::GrayscaleAlpha,
            BitDepth::Eight,
            &[85, 255, 170, 255],
        ),
        png(ColorType::Indexed, BitDepth::Eight, &[1, 0]),
        png(ColorType::Indexed, BitDepth::One, &[0b1000_0000]),
        encoded(&greys, ImageFormat::Bmp),
    ] {
        assert_as_clean(textured(&file), &clean);
    }
}

fn quarters() -> RgbImage {
    RgbImage::from_fn(16, 16, |x, y| {
        Rgb([x / 8 * 200, y / 8 * 200, 99].map(|level| level as u8))
    })
}

#[test]
fn a_jpeg_draws_as_the_png_whatever_its_exif_orientation() {
    let jpeg = encoded(&quarters(), ImageFormat::Jpeg);
    let clean = textured(&jpeg).unwrap();
    let exact = draw(&textured(&encoded(&quarters(), ImageFormat::Png)).unwrap());
    let mut levels = draw(&clean)
        .into_flattened()
        .into_iter()
        .zip(exact.into_flattened());
    assert!(levels.all(|(found, exact)| found.abs_diff(exact) <= 3));

    let turned =
        b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    assert_as_clean(textured(&[&jpeg[..2], turned, &jpeg[2..]].concat()), &clean);
}

#[test]
fn a_faulty_picture_is_an_error_that_says_why() {
    let jpeg = encoded(&quarters(), ImageFormat::Jpeg);
    let mut vast = encoded(&quarters(), ImageFormat::Bmp);
    vast[18..26].copy_from_slice(&[9000u32.to_le_bytes(); 2].concat());
    for (file, expected) in [
        (&jpeg[..jpeg.len() - 9], "it is cut short"),
        (&vast, "cannot hold the 9000x9000 pixels"),
        (b"GIF89a", "its format is GIF; save it as PNG, JPEG or BMP"),
    ] {
        assert_has(&textured(file).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_picture_of_too_many_pixels_is_refused() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 8200, 8192);
    encoder.set_color(ColorType::Grayscale);
    encoder.set_depth(BitDepth::One);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&vec![0; 1025 * 8192])
        .unwrap();
    let error = textured(&file).unwrap_err().to_string();
    assert_has(
        &error,
        "it is 8200x8192, and a picture has at most the pixels of 8192x8192",
    );
}
