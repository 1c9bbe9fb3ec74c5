//! What a bake gives, and its bytes in the cache.

use bytemuck::{Pod, Zeroable};
use image::RgbaImage;

/// A triangle of a baked part.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Piece {
    /// For each corner, the shares of the corners of the triangle that it was cut from.
    pub weights: [[f64; 3]; 3],
    /// In the light map, if it has one.
    pub uvs: [[f64; 2]; 3],
    /// The baked colours, if it has no map.
    pub colors: [[u8; 4]; 3],
    /// The index in the part of the triangle that it was cut from.
    pub triangle: u32,
}

/// The light on one body.
pub struct Painting {
    /// For each of its targets.
    pub pieces: Vec<Vec<Piece>>,
    pub map: Option<RgbaImage>,
}

pub enum Outcome {
    Baked {
        /// For each body.
        paintings: Vec<Painting>,
        /// The mean of the light that the lit surfaces reflect.
        bounce: [f64; 3],
    },
    /// The budget is below this many bytes.
    Needs(u64),
    /// No light map has room for so many charts.
    TooFaceted,
}

impl Outcome {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer(Vec::new());
        match self {
            Self::Baked { paintings, bounce } => {
                writer.one(0_u8);
                writer.one(*bounce);
                writer.one(paintings.len() as u64);
                paintings.iter().for_each(|each| writer.painting(each));
            }
            Self::Needs(bytes) => {
                writer.one(1_u8);
                writer.one(*bytes);
            }
            Self::TooFaceted => writer.one(2_u8),
        }
        writer.0
    }

    /// `None` unless [`to_bytes`](Self::to_bytes) made them.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        Some(match reader.one::<u8>()? {
            0 => Self::Baked {
                bounce: reader.one()?,
                paintings: reader.list(Reader::painting)?,
            },
            1 => Self::Needs(reader.one()?),
            _ => Self::TooFaceted,
        })
    }
}

pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn one(&mut self, value: impl Pod) {
        self.0.extend(bytemuck::bytes_of(&value));
    }

    pub fn list(&mut self, values: &[impl Pod]) {
        self.one(values.len() as u64);
        self.0.extend(bytemuck::cast_slice::<_, u8>(values));
    }

    fn painting(&mut self, Painting { pieces, map }: &Painting) {
        self.one(pieces.len() as u64);
        pieces.iter().for_each(|pieces| self.list(pieces));
        self.one(map.as_ref().map_or([0; 2], |map| map.dimensions().into()));
        self.list(map.as_ref().map_or(&[][..], |map| map.as_raw()));
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn one<T: Pod>(&mut self) -> Option<T> {
        (self.0.split_off(..size_of::<T>())).map(bytemuck::pod_read_unaligned)
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.one::<u64>()?).map(|_| read(self)).collect()
    }

    fn painting(&mut self) -> Option<Painting> {
        let pieces = self.list(|reader| reader.list(Self::one))?;
        let [width, height] = self.one()?;
        let map = RgbaImage::from_raw(width, height, self.list(Self::one)?)?;
        let map = (width > 0).then_some(map);
        Some(Painting { pieces, map })
    }
}
