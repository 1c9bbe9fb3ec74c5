//! Takes a scene's own colours away, so that a view can show its own.

use super::draft::Draft;
use super::legend::color_of_step;
use embedded_graphics::pixelcolor::{IntoStorage, Rgb565, Rgb888};
use rastrum_core::format::{
    Blend, Combine, FogMode, Link, NodeKind, PixelFormat, TexelFormat, Texture, Value,
};

/// What a surface with no texture has in the view of mip levels.
const PLAIN_GRAY: f64 = 0.25;

/// The red, green and blue of a texel or of a palette's entry.
const COLOR_BITS: u32 = u32::from_le_bytes([255, 255, 255, 0]);

impl Draft<'_> {
    /// Makes every surface white, matt and opaque, in the dark. Cut-outs keep their holes.
    pub fn whiten(&mut self) {
        let (zero, one) = self.clear_stage();
        self.scene.display.format = PixelFormat::Rgb888;
        self.scene.display.dither = false;
        self.scene.fog.mode = FogMode::Off;
        let white_copies = self.textures.len();
        for index in 0..white_copies {
            self.add_white_copy(self.textures[index]);
        }
        for material in self.materials.to_mut() {
            let has_holes =
                |&texture: &usize| material.alpha_cutoff > 0 && self.textures[texture].has_alpha;
            let holes = material.texture.get().filter(has_holes);
            material.texture = holes.map_or(Link::NONE, |index| Link::to(white_copies + index));
            (material.color, material.emissive) = ([one; 3], [zero; 3]);
            (material.specular, material.highlight) = ([zero; 3], Link::NONE);
            (material.environment, material.cel_steps) = (Link::NONE, 0);
            (material.blend, material.combine) = (Blend::Opaque, Combine::Modulate);
        }
    }

    /// Gives each level of each texture one colour. Each loop has its own way to choose a
    /// level, so what selects the loop is left as it is.
    pub fn paint_levels(&mut self) {
        let (zero, one) = self.clear_stage();
        let display = &mut self.scene.display;
        if display.format != PixelFormat::Rgb565 || display.dither {
            (display.format, display.dither) = (PixelFormat::Rgb888, false);
        }
        if self.scene.fog.mode != FogMode::Off {
            (self.scene.fog.mode, self.scene.fog.density) = (FogMode::Exponential, zero);
        }
        let painted_copies = self.textures.len();
        for index in 0..painted_copies {
            self.add_painted_copy(self.textures[index]);
        }
        let gray = self.constant(PLAIN_GRAY);
        for material in self.materials.to_mut() {
            let texture = material.texture.get();
            material.texture = texture.map_or(Link::NONE, |index| Link::to(painted_copies + index));
            material.color = [if texture.is_some() { one } else { gray }; 3];
            material.emissive = material.color;
            (material.opacity, material.reflectivity) = (one, zero);
            material.combine = Combine::Modulate;
            if material.blend == Blend::Additive {
                material.blend = Blend::Alpha;
            }
        }
    }

    /// Leaves the meshes alone before black, with a depth buffer. Returns the numbers 0 and 1.
    fn clear_stage(&mut self) -> (Value, Value) {
        let (zero, one) = (self.constant(0.0), self.constant(1.0));
        self.scene.background = [[zero; 3]; 2];
        self.scene.ambient = [zero; 3];
        self.use_depth_buffer();
        self.remove_text();
        self.remove_mixing();
        self.scene.unclipped_height = 0;
        self.lights = Vec::new().into();
        for node in self.nodes.to_mut() {
            if node.kind == NodeKind::Sky {
                node.visible = zero;
            }
        }
        for mesh in self.meshes.to_mut() {
            (mesh.colors, mesh.light_uvs) = (Link::NONE, Link::NONE);
        }
        (zero, one)
    }

    fn add_white_copy(&mut self, texture: Texture) {
        let words = &self.texels[texture.first_word as usize..];
        let mut words = words[..texture.words_before(texture.levels)].to_vec();
        let colors = match texture.format {
            TexelFormat::Alpha8 | TexelFormat::Palette4 | TexelFormat::Palette8 => {
                texture.format.palette_words()
            }
            _ => words.len(),
        };
        for word in &mut words[..colors] {
            *word |= COLOR_BITS;
        }
        let border = [255, 255, 255, texture.border[3]];
        self.add_texture(Texture { border, ..texture }, words);
    }

    fn add_painted_copy(&mut self, mut texture: Texture) {
        if texture.format != TexelFormat::Rgb565 {
            texture.format = TexelFormat::Rgba8888;
        }
        (texture.has_alpha, texture.border) = (false, [0, 0, 0, 255]);
        let words = (0..texture.levels).flat_map(|level| {
            let [red, green, blue] = color_of_step(level.into());
            let narrow = Rgb565::from(Rgb888::new(red, green, blue)).into_storage();
            let word = match texture.format {
                TexelFormat::Rgb565 => u32::from(narrow) * 0x1_0001,
                _ => u32::from_le_bytes([red, green, blue, 255]),
            };
            std::iter::repeat_n(word, texture.level_words(level))
        });
        self.add_texture(texture, words);
    }

    fn add_texture(&mut self, mut texture: Texture, words: impl IntoIterator<Item = u32>) {
        texture.first_word = self.texels.len() as u32;
        self.textures.to_mut().push(texture);
        self.texels.to_mut().extend(words);
    }
}
